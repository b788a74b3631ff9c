# Not built: this file has never been through Docker, nor its cuda target on a GPU. docs/install.md has the commands.
ARG NODE_IMAGE=node:22-bookworm-slim
ARG CUDA_IMAGE=nvidia/cuda:13.0.0-cudnn-runtime-ubuntu24.04

FROM ${NODE_IMAGE} AS build
WORKDIR /source
COPY . .
RUN npm run pack -- /tarballs
WORKDIR /opt/reverie
# The scripts would only download ffmpeg and the CUDA provider.
RUN echo '{ "private": true }' > package.json && npm install --ignore-scripts /tarballs/*.tgz

FROM build AS build-cuda
RUN ONNXRUNTIME_NODE_INSTALL=cuda12 node node_modules/onnxruntime-node/script/install.js

FROM ${CUDA_IMAGE} AS cuda
RUN apt-get update && apt-get install --yes --no-install-recommends ffmpeg && rm -rf /var/lib/apt/lists/*
COPY --from=build /usr/local/bin/node /usr/local/bin/node
COPY --from=build-cuda /opt/reverie /opt/reverie
ENV PATH=/opt/reverie/node_modules/.bin:$PATH REVERIE_CACHE=/tmp/reverie
USER 1000
WORKDIR /data
ENTRYPOINT ["reverie"]

# Last, and so the default.
FROM ${NODE_IMAGE} AS cpu
RUN apt-get update && apt-get install --yes --no-install-recommends ffmpeg && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/reverie /opt/reverie
ENV PATH=/opt/reverie/node_modules/.bin:$PATH REVERIE_CACHE=/tmp/reverie
USER 1000
WORKDIR /data
ENTRYPOINT ["reverie"]

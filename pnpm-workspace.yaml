packages:
  - packages/*/*
  - apps/*
  - bench
  - examples
  - examples/vite

catalog:
  commander: ^14.0.3
  koffi: ^3.3.6
  onnxruntime-node: 1.31.1
  onnxruntime-web: 1.31.1
  vite: ^8.4.5
  yaml: ^2.9.1
  zod: ^4.6.7

# onnxruntime-node's script downloads CUDA libraries. Set-up runs ffmpeg-static's only when no ffmpeg is found.
# koffi comes prebuilt, and the other two only print notices.
ignoredBuiltDependencies:
  - core-js
  - ffmpeg-static
  - koffi
  - onnxruntime-node
  - protobufjs

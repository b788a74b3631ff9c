#!/usr/bin/env bash
# Runs a reverie command on two ranks that reach each other only by TCP, in two network namespaces. Needs root.
# bench/namespaces.sh vqvae train --data synth:balls --out runs/apart --steps 20
set -euo pipefail
reverie="$(cd "$(dirname "$0")/.." && pwd)/apps/reverie/bin/reverie.js"
scratch=$(mktemp -d)
trap 'ip netns delete reverie1; ip netns delete reverie2; rm -r "$scratch"' EXIT

ip netns add reverie1
ip netns add reverie2
ip link add wire netns reverie1 type veth peer name wire netns reverie2
for n in 1 2; do
  ip -n "reverie$n" address add "10.77.0.$n/24" dev wire
  ip -n "reverie$n" link set wire up
  ip -n "reverie$n" link set lo up
done

# In place of ssh: the second machine is the second namespace, under a host name of its own.
cat >"$scratch/agent" <<'AGENT'
#!/bin/sh
shift
exec ip netns exec reverie2 unshare --uts sh -c "hostname second; $*"
AGENT
chmod +x "$scratch/agent"

ip netns exec reverie1 mpirun --allow-run-as-root --host 10.77.0.1,10.77.0.2 --bind-to none \
  --mca plm_rsh_agent "$scratch/agent" --mca btl tcp,self "$(command -v node)" "$reverie" "$@"
ip netns exec reverie1 awk '/wire/ { print "bytes over the link: " $2 + $10 }' /proc/net/dev >&2

#!/bin/bash
# Starts a one-machine Slurm on loopback, runs the split experiments on it, checks that they equal
# the local results byte for byte, and stops it. Arguments go to snakemake.
#
# Run it as root on a throwaway Debian machine, after `make reproduce` and
#     apt-get install slurmctld slurmd slurm-client munge
set -euo pipefail
cd "$(dirname "$0")/../.."
export PATH="$PWD/.venv/bin:$PATH"

conf=/etc/slurm/slurm.conf  # the plugin's inner srun looks nowhere else
results=(results/chen_huang/table{1,2,3}.csv results/pricing/coverage.csv)

fail() { echo "$0: $1" >&2; exit 2; }
[ "$(id -u)" = 0 ] || fail "Slurm's daemons need root"
command -v slurmctld slurmd munged >/dev/null || fail "Slurm is not installed"
[ ! -e $conf ] || fail "$conf exists, so this machine has a Slurm of its own"

state=$(mktemp -d)
chmod 755 "$state"
stop() {
    scancel --me 2>/dev/null || true
    kill $(jobs -p) 2>/dev/null || true
    wait
    rm -rf $conf "$state"
}
trap stop EXIT

cat >$conf <<END
ClusterName=loopback
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/controller.pid
SlurmdPidFile=$state/node.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SlurmdParameters=config_overrides
MinJobAge=43200
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=$((2000 * $(nproc)))
PartitionName=main Nodes=localhost Default=YES State=UP
END
mkdir "$state/controller" "$state/node"
mungekey --create --keyfile "$state/munge.key"
munged --foreground --key-file "$state/munge.key" --socket "$state/munge.socket" \
    --pid-file "$state/munge.pid" --seed-file "$state/munge.seed" 2>"$state/munge.log" &
slurmctld -D >"$state/controller.log" 2>&1 &
slurmd -D -N localhost >"$state/node.log" 2>&1 &
for _ in {1..30}; do
    [ "$(sinfo --noheader --format %t 2>/dev/null)" = idle ] && break
    sleep 1
done
[ "$(sinfo --noheader --format %t)" = idle ] || fail "Slurm did not start: $(tail "$state"/*.log)"

rm -rf build/slurm
snakemake "${results[@]/#/build/slurm/}" --profile profiles/slurm "$@" \
    --config output=build/slurm jobs=3
echo "Slurm completed $(squeue --noheader --states COMPLETED | wc -l) jobs."
asked=$(squeue --noheader --states COMPLETED --format %m | sort --unique | xargs)
[ "$asked" = "1500M 2000M" ] || fail "the jobs asked for $asked of memory, not what is declared"
for result in "${results[@]}"; do
    cmp "$result" "build/slurm/$result"
done
echo "Their results equal the local ones."

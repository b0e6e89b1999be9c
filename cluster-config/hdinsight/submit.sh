#!/bin/sh
# Sends livy-batch.json, or the file that BATCH names, to an HDInsight cluster, waits for the end, and fails unless the job succeeded.
# The cluster's login comes from ~/.netrc, so that no password is on a command line.
set -eu

# Each --conf KEY=VALUE, wherever it stands, joins the request's settings.
conf={}
left=$#
while [ "$left" -gt 0 ]; do
  setting=
  case $1 in
    --conf) [ "$left" -gt 1 ] && setting=$2 && shift && left=$((left - 1)) || setting=- ;;
    --conf=*) setting=${1#--conf=} ;;
    *) set -- "$@" "$1" ;;
  esac
  case $setting in
    '') ;;
    ?*=*) conf=$(jq -n --argjson conf "$conf" --arg key "${setting%%=*}" --arg value "${setting#*=}" '$conf + {($key): $value}') ;;
    *) echo "--conf needs KEY=VALUE." >&2; exit 2 ;;
  esac
  shift
  left=$((left - 1))
done

if [ $# -lt 3 ]; then
  echo "Usage: $0 https://CLUSTER.azurehdinsight.net abfs://CONTAINER@ACCOUNT.dfs.core.windows.net ZIP_NAME [DATE]" \
    "[--conf KEY=VALUE]…" >&2
  exit 2
fi

batches=$1/livy/batches
livy() { curl --fail --silent --show-error --netrc --header 'X-Requested-By: multifit' "$@"; }

id=$(jq --arg storage "$2" --arg zip "$3" --arg date "${4:-yesterday}" --arg started "$(date +%s)" --argjson conf "$conf" '
    (.. | strings) |= (gsub("@STORAGE@"; $storage) | gsub("@ZIP@"; $zip) | gsub("@DATE@"; $date) | gsub("@STARTED@"; $started))
    | .conf += $conf
  ' "${BATCH:-$(dirname "$0")/livy-batch.json}" | livy --header 'Content-Type: application/json' --data @- "$batches" | jq -r .id)
[ -n "$id" ] || exit 1
echo "Submitted batch $id."
trap 'livy --request DELETE "$batches/$id" >/dev/null; exit 130' INT TERM

while :; do
  state=$(livy --retry 5 "$batches/$id/state" | jq -r .state)
  case $state in
    success) echo "Batch $id succeeded."; exit 0 ;;
    not_started | starting | running | recovering) sleep 15 ;;
    *) echo "Batch $id ended as '$state'. The driver's log in YARN has the cause." >&2; exit 1 ;;
  esac
done

#!/bin/sh
# Runs a multifit command as a Spark job. JOB is the folder that package.sh filled, and MASTER the cluster.
# Each --conf KEY=VALUE, wherever it stands, goes to spark-submit.
set -eu

job=${JOB:-$(dirname "$0")/../../artifacts/job}
newest() { ls -t "$@" 2>/dev/null | head -n 1; }
jar=$(newest "$job"/microsoft-spark-*.jar)
zip=$(newest "$job"/multifit-*.zip)
if [ -z "$jar" ] || [ -z "$zip" ]; then
  echo "$job holds no job. Run jobs/MultiFit.Spark.Job/package.sh SPARK_VERSION first." >&2
  exit 2
fi

# A shell has one list, so the new arguments are built behind the given ones: the settings, then the job and the rest.
given=$#
previous=
for argument; do
  case $argument in
    --conf=*) set -- "$@" --conf "${argument#--conf=}" ;;
    *) [ "$previous" != --conf ] || set -- "$@" --conf "$argument" ;;
  esac
  previous=$argument
done
if [ "$previous" = --conf ]; then
  echo "--conf needs KEY=VALUE." >&2
  exit 2
fi

set -- "$@" "$jar" "$zip" MultiFit.Spark.Job
previous=
while [ "$given" -gt 0 ]; do
  case $1 in
    --conf | --conf=*) ;;
    *) [ "$previous" = --conf ] || set -- "$@" "$1" ;;
  esac
  previous=$1
  given=$((given - 1))
  shift
done

exec spark-submit \
  --master "${MASTER:-local[*]}" \
  --driver-memory "${DRIVER_MEMORY:-4g}" \
  --executor-memory "${EXECUTOR_MEMORY:-8g}" \
  --conf spark.dotnet.ignoreSparkPatchVersionCheck=true \
  --class org.apache.spark.deploy.dotnet.DotnetRunner \
  "$@"

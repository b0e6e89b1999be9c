#!/bin/sh
# Runs a multifit command as a Spark job. JOB is the folder that package.sh filled, and MASTER the cluster.
set -eu

job=${JOB:-$(dirname "$0")/../../artifacts/job}
newest() { ls -t "$@" 2>/dev/null | head -n 1; }
jar=$(newest "$job"/microsoft-spark-*.jar)
zip=$(newest "$job"/multifit-*.zip)
if [ -z "$jar" ] || [ -z "$zip" ]; then
  echo "$job holds no job. Run jobs/MultiFit.Spark.Job/package.sh SPARK_VERSION first." >&2
  exit 2
fi

exec spark-submit \
  --master "${MASTER:-local[*]}" \
  --driver-memory "${DRIVER_MEMORY:-4g}" \
  --executor-memory "${EXECUTOR_MEMORY:-8g}" \
  --conf spark.dotnet.ignoreSparkPatchVersionCheck=true \
  --class org.apache.spark.deploy.dotnet.DotnetRunner \
  "$jar" "$zip" MultiFit.Spark.Job "$@"

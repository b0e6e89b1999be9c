bundle:
  name: multifit

variables:
  zip:
    description: The file name of the zip that package.sh made.
  app:
    description: The Volume that holds the zip, the jar and the job file.
    default: /Volumes/main/multifit/app
  lake:
    default: /Volumes/main/multifit/lake
  results:
    default: /Volumes/main/multifit/results
  runs_table:
    description: The table that gains a row for each run.
    default: main.multifit.runs
  node_type:
    description: An x64 node type of your cloud, such as m5d.2xlarge on AWS.
    default: Standard_D8ds_v5

resources:
  jobs:
    nightly_scan:
      name: multifit-nightly-scan
      max_concurrent_runs: 1
      schedule:
        quartz_cron_expression: 0 30 2 * * ?
        timezone_id: UTC
      parameters:
        - name: date
          default: yesterday
      tasks:
        - task_key: scan
          new_cluster:
            spark_version: 15.4.x-scala2.12
            node_type_id: ${var.node_type}
            num_workers: 4
            spark_env_vars:
              MULTIFIT_NOTIFY: "{{secrets/multifit/webhook}}"
            data_security_mode: SINGLE_USER
            spark_conf:
              spark.dotnet.ignoreSparkPatchVersionCheck: "true"
              spark.driver.extraJavaOptions: -Dspark.dotnet.ignoreSparkPatchVersionCheck=true
          libraries:
            - jar: ${var.app}/microsoft-spark-3-5_2.12-2.4.0.jar
          spark_jar_task:
            main_class_name: org.apache.spark.deploy.dotnet.DotnetRunner
            parameters:
              - ${var.app}/${var.zip}
              - MultiFit.Spark.Job
              - run
              - ${var.app}/nightly-scan.json
              - --set
              - date={{job.parameters.date}}
              - --set
              - lake=${var.lake}
              - --set
              - results=${var.results}
              - --out-table
              - ${var.runs_table}
              - --alert-exit-code
              - "0"

targets:
  # Development mode pauses the schedule.
  dev:
    mode: development
    default: true
  prod:
    presets:
      trigger_pause_status: UNPAUSED

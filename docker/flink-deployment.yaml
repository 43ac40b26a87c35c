# The recognition job and the summary job for the Flink Kubernetes Operator, each on a cluster of its own.
# Put your own image, bucket and brokers into both, and:
#   kubectl create secret generic kinestream-kafka --from-file=kafka.properties
#   kubectl apply -f docker/flink-deployment.yaml
# "kinestream deploy" changes models while it runs.
# To change --model or the parallelism, edit and apply again: the operator goes through a savepoint.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: kinestream-recognition
spec:
  image: kinestream:0.3.0
  flinkVersion: v2_2
  serviceAccount: flink
  flinkConfiguration:
    taskmanager.numberOfTaskSlots: "2"
    # Flink does not count ND4J's native memory. This leaves room for it in the pod.
    taskmanager.memory.task.off-heap.size: 256m
    taskmanager.memory.segment-size: 128kb
    env.java.opts.taskmanager: --add-modules=jdk.incubator.vector -XX:CompileCommand=dontinline,io.kinestream.*::*InLanes
    state.backend.type: rocksdb
    execution.checkpointing.interval: 5s
    execution.checkpointing.dir: s3://YOUR-BUCKET/kinestream/checkpoints
    execution.checkpointing.savepoint-dir: s3://YOUR-BUCKET/kinestream/savepoints
    execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
    high-availability.type: kubernetes
    high-availability.storageDir: s3://YOUR-BUCKET/kinestream/recovery
    metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prometheus.port: "9249"
  podTemplate:
    spec:
      containers:
        - name: flink-main-container
          env:
            - name: ENABLE_BUILT_IN_PLUGINS
              value: flink-s3-fs-presto-2.2.1.jar
          ports:
            - name: metrics
              containerPort: 9249
          volumeMounts:
            - name: kafka
              mountPath: /etc/kinestream
              readOnly: true
      volumes:
        - name: kafka
          secret:
            secretName: kinestream-kafka
  # Newer operators deprecate "resource" for "resources", and still take it. Older ones take only this.
  jobManager:
    resource:
      cpu: 1
      memory: 2g
  taskManager:
    resource:
      cpu: 2
      memory: 4g
  job:
    jarURI: local:///opt/flink/kinestream/kinestream-cluster.jar
    parallelism: 4
    upgradeMode: savepoint
    args:
      # A job that starts from a savepoint must name its model. Your own is a URI, such as
      # s3://YOUR-BUCKET/kinestream/models/walk-1.model.
      - --model
      - everyday
      - --bootstrap-servers
      - YOUR-BROKER:9093
      - --kafka-config
      - /etc/kinestream/kafka.properties
---
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: kinestream-summaries
spec:
  image: kinestream:0.3.0
  flinkVersion: v2_2
  serviceAccount: flink
  flinkConfiguration:
    taskmanager.numberOfTaskSlots: "2"
    state.backend.type: rocksdb
    execution.checkpointing.interval: 5s
    execution.checkpointing.dir: s3://YOUR-BUCKET/kinestream/summaries/checkpoints
    execution.checkpointing.savepoint-dir: s3://YOUR-BUCKET/kinestream/summaries/savepoints
    execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
    high-availability.type: kubernetes
    high-availability.storageDir: s3://YOUR-BUCKET/kinestream/summaries/recovery
    metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prometheus.port: "9249"
  podTemplate:
    spec:
      containers:
        - name: flink-main-container
          env:
            - name: ENABLE_BUILT_IN_PLUGINS
              value: flink-s3-fs-presto-2.2.1.jar
          ports:
            - name: metrics
              containerPort: 9249
          volumeMounts:
            - name: kafka
              mountPath: /etc/kinestream
              readOnly: true
      volumes:
        - name: kafka
          secret:
            secretName: kinestream-kafka
  jobManager:
    resource:
      cpu: 1
      memory: 2g
  taskManager:
    resource:
      cpu: 1
      memory: 2g
  job:
    jarURI: local:///opt/flink/kinestream/kinestream-cluster.jar
    entryClass: io.kinestream.jobs.summary.SummaryMain
    parallelism: 2
    upgradeMode: savepoint
    args:
      # The time zone in which hours and days begin, such as Europe/Berlin.
      - --zone
      - UTC
      - --bootstrap-servers
      - YOUR-BROKER:9093
      - --kafka-config
      - /etc/kinestream/kafka.properties

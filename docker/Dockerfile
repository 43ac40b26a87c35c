# Build from the repository's root, after "mvn -Dquick -DskipTests package":
#   docker build -f docker/Dockerfile -t kinestream:0.3.0 .
# The jars hold native code. Off Linux, give Maven -Dnative.platform=linux-x86_64 or linux-arm64.

# The kinestream command, which the compose file uses for the gateway and the replay.
FROM eclipse-temurin:17-jre AS command
ADD tools/cli/target/kinestream-0.3.0-linux-*.tar.gz /opt/
ENV PATH=/opt/kinestream-0.3.0/bin:$PATH
# The user of the Flink image. A new volume takes its owner from this folder.
RUN install -d -o 9999 -g 9999 /data && useradd --uid 9999 --create-home kinestream
USER 9999
WORKDIR /data
CMD ["kinestream", "--help"]

# Flink, with the DL4J stack and ONNX Runtime in lib/ and the cluster jar in kinestream/.
FROM flink:2.2.1-java17 AS cluster
COPY --chown=flink:flink jobs/target/image/ /opt/flink/
USER root
RUN install -d -o flink -g flink /data
USER flink

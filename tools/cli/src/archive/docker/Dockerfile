# Build from the folder of an unpacked archive for Linux:
#   docker build -f docker/Dockerfile -t kinestream:0.3.0 .

# The kinestream command, which the compose file uses for the gateway and the replay.
FROM eclipse-temurin:17-jre AS command
COPY bin/ /opt/kinestream-0.3.0/bin/
COPY conf/ /opt/kinestream-0.3.0/conf/
COPY lib/ /opt/kinestream-0.3.0/lib/
ENV PATH=/opt/kinestream-0.3.0/bin:$PATH
# The user of the Flink image. A new volume takes its owner from this folder.
RUN install -d -o 9999 -g 9999 /data && useradd --uid 9999 --create-home kinestream
USER 9999
WORKDIR /data
CMD ["kinestream", "--help"]

# Flink, with the DL4J stack in lib/ and the cluster jar in kinestream/.
FROM flink:2.2.1-java17 AS cluster
COPY --chown=flink:flink cluster/ /opt/flink/
USER root
RUN install -d -o flink -g flink /data
USER flink

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.kinestream</groupId>
    <artifactId>kinestream</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>kinestream-jobs</artifactId>
  <description>Job graphs and the entry point on a Flink cluster.</description>

  <dependencies>
    <dependency>
      <groupId>io.kinestream</groupId>
      <artifactId>kinestream-operators</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.kinestream</groupId>
      <artifactId>kinestream-kafka</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.kinestream</groupId>
      <artifactId>kinestream-archive</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.kinestream</groupId>
      <artifactId>kinestream-onnx</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-statebackend-rocksdb</artifactId>
      <version>${flink.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-test-utils</artifactId>
      <version>${flink.version}</version>
      <scope>test</scope>
      <exclusions>
        <!-- Its newer JNA would stand in the NOTICE for the one that ships. -->
        <exclusion>
          <groupId>net.java.dev.jna</groupId>
          <artifactId>jna</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>license-maven-plugin</artifactId>
      </plugin>
      <plugin>
        <!-- The jar for flink run: everything but what Flink has and what goes in its lib/. -->
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/shaded/kinestream-cluster.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <artifactSet>
                <includes>
                  <include>io.kinestream:*</include>
                  <include>org.apache.flink:flink-connector-kafka</include>
                  <include>org.apache.kafka:kafka-clients</include>
                  <include>org.bitbucket.b_c:jose4j</include>
                  <include>com.github.luben:zstd-jni</include>
                  <include>org.apache.parquet:*</include>
                  <include>org.locationtech.jts:jts-core</include>
                  <include>at.yawk.lz4:lz4-java</include>
                  <include>org.xerial.snappy:snappy-java</include>
                  <include>com.fasterxml.jackson.*:*</include>
                  <include>org.yaml:snakeyaml</include>
                  <include>com.google.protobuf:protobuf-java</include>
                  <include>info.picocli:picocli</include>
                  <include>com.github.wendykierp:JTransforms</include>
                  <include>pl.edu.icm:JLargeArrays</include>
                  <include>de.bwaldvogel:liblinear</include>
                </includes>
              </artifactSet>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/DEPENDENCIES</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheNoticeResourceTransformer">
                  <addHeader>false</addHeader>
                </transformer>
                <!-- Ours comes first, and Kafka's file of the same name follows it. -->
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>NOTICE</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>io.kinestream.jobs.cluster.RecognitionMain</mainClass>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <descriptors>
                <descriptor>src/assembly/image.xml</descriptor>
              </descriptors>
              <finalName>image</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

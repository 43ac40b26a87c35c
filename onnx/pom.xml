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

  <artifactId>kinestream-onnx</artifactId>
  <description>Checks, imports and scores networks that were trained elsewhere, with ONNX Runtime.</description>

  <dependencies>
    <dependency>
      <groupId>io.kinestream</groupId>
      <artifactId>kinestream-models</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.microsoft.onnxruntime</groupId>
      <artifactId>onnxruntime</artifactId>
      <version>${onnxruntime.version}</version>
    </dependency>
    <dependency>
      <groupId>com.google.protobuf</groupId>
      <artifactId>protobuf-java</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>single</goal></goals>
            <configuration>
              <descriptors><descriptor>src/assembly/runtime.xml</descriptor></descriptors>
              <finalName>onnxruntime-${onnxruntime.version}</finalName>
              <attach>false</attach>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <!-- ONNX Runtime's name for a platform that the command line gives. -->
  <profiles>
    <profile>
      <id>onnx-linux-x86_64</id>
      <activation><property><name>native.platform</name><value>linux-x86_64</value></property></activation>
      <properties><onnx.platform>linux-x64</onnx.platform></properties>
    </profile>
    <profile>
      <id>onnx-linux-arm64</id>
      <activation><property><name>native.platform</name><value>linux-arm64</value></property></activation>
      <properties><onnx.platform>linux-aarch64</onnx.platform></properties>
    </profile>
    <profile>
      <id>onnx-macosx-x86_64</id>
      <activation><property><name>native.platform</name><value>macosx-x86_64</value></property></activation>
      <properties><onnx.platform>osx-x64</onnx.platform></properties>
    </profile>
    <profile>
      <id>onnx-macosx-arm64</id>
      <activation><property><name>native.platform</name><value>macosx-arm64</value></property></activation>
      <properties><onnx.platform>osx-aarch64</onnx.platform></properties>
    </profile>
    <profile>
      <id>onnx-windows-x86_64</id>
      <activation><property><name>native.platform</name><value>windows-x86_64</value></property></activation>
      <properties><onnx.platform>win-x64</onnx.platform></properties>
    </profile>
  </profiles>
</project>

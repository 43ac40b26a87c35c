<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.kinestream</groupId>
    <artifactId>kinestream</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>kinestream-evaluation</artifactId>
  <description>Splits, metrics and the evaluation report.</description>

  <dependencies>
    <dependency>
      <groupId>io.kinestream</groupId>
      <artifactId>kinestream-datasets</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.kinestream</groupId>
      <artifactId>kinestream-local</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.kinestream</groupId>
      <artifactId>kinestream-web</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>

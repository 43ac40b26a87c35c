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

  <artifactId>kinestream-system-tests</artifactId>
  <description>Tests that cross modules or start the command.</description>

  <properties>
    <!-- Evaluations, benchmarks and trials, which .ci/long runs. -->
    <excludedGroups>long</excludedGroups>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.kinestream</groupId>
      <artifactId>kinestream-cli</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.4.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <version>${selenium.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- No other module is left to build by now. -->
          <forkCount>2</forkCount>
          <systemPropertyVariables>
            <kinestream.version>${project.version}</kinestream.version>
            <kinestream.archive>${maven.multiModuleProjectDirectory}/tools/cli/target/kinestream-${project.version}-${native.platform}.tar.gz</kinestream.archive>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <id>integration</id>
            <configuration>
              <!-- A test with a broker waits for a third of its time. -->
              <forkCount>3</forkCount>
              <runOrder>alphabetical</runOrder>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

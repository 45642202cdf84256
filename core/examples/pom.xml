<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.epiloop</groupId>
    <artifactId>epiloop</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>epiloop-examples</artifactId>
  <description>The scenarios of examples/, for the command, the web page and the papers</description>

  <dependencies>
    <dependency>
      <groupId>io.epiloop</groupId>
      <artifactId>epiloop-analysis</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.epiloop</groupId>
      <artifactId>epiloop-policy</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>../../examples</directory>
        <targetPath>META-INF/resources/examples</targetPath>
        <includes>
          <include>*.yaml</include>
          <include>*.txt</include>
          <include>*/*</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>

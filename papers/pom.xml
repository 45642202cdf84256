<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.epiloop</groupId>
    <artifactId>epiloop</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>epiloop-papers</artifactId>
  <description>The reproductions of five papers, and Hornstein's inference from deaths</description>

  <dependencies>
    <dependency>
      <groupId>io.epiloop</groupId>
      <artifactId>epiloop-analysis</artifactId>
    </dependency>
    <dependency>
      <groupId>io.epiloop</groupId>
      <artifactId>epiloop-policy</artifactId>
    </dependency>
    <dependency>
      <groupId>io.epiloop</groupId>
      <artifactId>epiloop-examples</artifactId>
    </dependency>
    <dependency>
      <groupId>io.epiloop</groupId>
      <artifactId>epiloop-test-support</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>

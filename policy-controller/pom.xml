<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.epiloop</groupId>
    <artifactId>epiloop</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>epiloop-policy-controller</artifactId>
  <description>Turns case counts into decisions</description>

  <dependencies>
    <dependency>
      <groupId>io.epiloop</groupId>
      <artifactId>epiloop-service-support</artifactId>
    </dependency>
    <dependency>
      <groupId>io.epiloop</groupId>
      <artifactId>epiloop-policy</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>io.smallrye</groupId>
        <artifactId>jandex-maven-plugin</artifactId>
      </plugin>
      <plugin>
        <groupId>io.quarkus</groupId>
        <artifactId>quarkus-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>

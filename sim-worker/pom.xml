<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.epiloop</groupId>
    <artifactId>epiloop</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>epiloop-sim-worker</artifactId>
  <description>Simulates batches</description>

  <dependencies>
    <dependency>
      <groupId>io.epiloop</groupId>
      <artifactId>epiloop-service-support</artifactId>
    </dependency>
    <dependency>
      <groupId>io.epiloop</groupId>
      <artifactId>epiloop-analysis</artifactId>
    </dependency>
    <!-- Outside Quarkus, SmallRye Config needs it to implement a mapping. -->
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
      <scope>test</scope>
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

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

  <artifactId>epiloop-engine</artifactId>
  <description>Simulators and their random streams</description>

  <dependencies>
    <dependency>
      <groupId>io.epiloop</groupId>
      <artifactId>epiloop-scenario</artifactId>
    </dependency>
    <dependency>
      <groupId>io.epiloop</groupId>
      <artifactId>epiloop-protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-ode</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-simple</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.epiloop</groupId>
      <artifactId>epiloop-policy</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <!-- javac always warns about an incubating module and hides its internals under "release",
               so the classes that use the Vector API are compiled apart. -->
          <execution>
            <id>default-compile</id>
            <configuration>
              <excludes>
                <exclude>**/VectorDraws.java</exclude>
                <exclude>**/VectorKernels.java</exclude>
                <exclude>**/VectorStepKernels.java</exclude>
                <exclude>**/VectorInversion.java</exclude>
                <exclude>**/QuantileBlock.java</exclude>
              </excludes>
            </configuration>
          </execution>
          <execution>
            <id>vector</id>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <includes>
                <include>**/VectorDraws.java</include>
                <include>**/VectorKernels.java</include>
                <include>**/VectorStepKernels.java</include>
                <include>**/VectorInversion.java</include>
                <include>**/QuantileBlock.java</include>
              </includes>
              <release combine.self="override"/>
              <source>17</source>
              <target>17</target>
              <failOnWarning>false</failOnWarning>
              <compilerArgs combine.children="append">
                <arg>--add-modules=jdk.incubator.vector</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

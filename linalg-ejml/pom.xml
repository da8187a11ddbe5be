<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.cpra</groupId>
    <artifactId>cpra-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>linalg-ejml</artifactId>
  <description>The EJML back end.</description>
  <properties>
    <module.name>org.cpra.linalg.ejml</module.name>
    <javadoc.hidden>none</javadoc.hidden>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.cpra</groupId>
      <artifactId>linalg-spi</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-dsparse</artifactId>
    </dependency>
    <dependency>
      <groupId>org.cpra</groupId>
      <artifactId>linalg-spi</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>

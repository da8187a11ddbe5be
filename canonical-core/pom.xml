<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.cpra</groupId>
    <artifactId>cpra-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>canonical-core</artifactId>
  <description>Problems, solvers, results and certificates.</description>
  <properties>
    <module.name>org.cpra.core</module.name>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.cpra</groupId>
      <artifactId>linalg-spi</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.cpra</groupId>
      <artifactId>linalg-sparse</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.cpra</groupId>
      <artifactId>linalg-ejml</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.cpra</groupId>
    <artifactId>cpra-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>cpra-verify</artifactId>
  <description>Checks a proof file, without any solver.</description>
  <properties>
    <module.name>org.cpra.verify</module.name>
    <newer.than.da48a8e>true</newer.than.da48a8e>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.cpra</groupId>
      <artifactId>cpra-io</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.cpra</groupId>
    <artifactId>cpra-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>cpra-io</artifactId>
  <description>Reading and writing files as people have them.</description>
  <properties>
    <module.name>org.cpra.io</module.name>
  </properties>
</project>

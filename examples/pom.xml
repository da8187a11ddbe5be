<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.cpra</groupId>
    <artifactId>cpra-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>examples</artifactId>
  <description>Problems written as a user would write them.</description>
  <properties>
    <module.name>org.cpra.examples</module.name>
    <javadoc.hidden>none</javadoc.hidden>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.cpra</groupId>
      <artifactId>cpra-all</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.cpra</groupId>
      <artifactId>canonical-core</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.cpra</groupId>
    <artifactId>cpra-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>cpra-global</artifactId>
  <description>Branch and bound to a proved global optimum, and the one tree search.</description>
  <properties>
    <module.name>org.cpra.global</module.name>
    <!-- No release has this module yet. -->
    <japicmp.skip>true</japicmp.skip>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.cpra</groupId>
      <artifactId>canonical-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.cpra</groupId>
      <artifactId>cpra-matrix</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.cpra</groupId>
      <artifactId>linalg-ejml</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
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

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.cpra</groupId>
    <artifactId>cpra-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>linalg-spi</artifactId>
  <description>The contract between CPRA and a linear algebra library.</description>
  <properties>
    <module.name>org.cpra.linalg</module.name>
  </properties>
  <build>
    <plugins>
      <!-- The conformance suite is a product, so it is built even when tests are skipped. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration><skip>false</skip></configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>conformance-suite</id>
            <goals><goal>test-jar</goal></goals>
            <configuration>
              <skip>false</skip>
              <archive>
                <manifestEntries>
                  <Automatic-Module-Name>org.cpra.linalg.conformance</Automatic-Module-Name>
                </manifestEntries>
              </archive>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.duedisk</groupId>
    <artifactId>duedisk</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>duedisk-drive</artifactId>
  <description>How long I/O takes: the model of a drive, and its profiles.</description>

  <dependencies>
    <dependency>
      <groupId>io.duedisk</groupId>
      <artifactId>duedisk-protocol</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
  </dependencies>
</project>

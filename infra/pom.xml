<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.holdfast</groupId>
    <artifactId>holdfast</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>holdfast-infra</artifactId>
  <description>Contracts, sandbox, operator commands and end-to-end tests; no Java here is deployed</description>
  <packaging>pom</packaging>

  <modules>
    <module>servers</module>
    <module>faults</module>
    <module>contracts</module>
    <module>simulator</module>
    <module>sandbox</module>
    <module>cli</module>
    <module>e2e</module>
  </modules>
</project>

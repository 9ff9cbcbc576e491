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
    <module>importer</module>
    <module>bench</module>
    <module>cli</module>
    <module>e2e</module>
  </modules>

  <profiles>
    <!-- Lints the JavaScript of the whole repository and the API's description, unless -Dquick is given. -->
    <profile>
      <id>javascript-checks</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>check-javascript</id>
                <inherited>false</inherited>
                <phase>verify</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>sh</executable>
                  <arguments>
                    <argument>-c</argument>
                    <argument>sh servers/install-tools.sh &amp;&amp; npm run --silent check</argument>
                  </arguments>
                </configuration>
              </execution>
              <!-- Redocly has no dependencies to lock. Fetching it here keeps it out of the demo's install. -->
              <execution>
                <id>lint-openapi</id>
                <inherited>false</inherited>
                <phase>verify</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>npx</executable>
                  <commandlineArgs>--yes --prefer-offline @redocly/cli@2.83.0 lint --format=stylish</commandlineArgs>
                  <environmentVariables>
                    <REDOCLY_TELEMETRY>off</REDOCLY_TELEMETRY>
                    <REDOCLY_SUPPRESS_UPDATE_NOTICE>true</REDOCLY_SUPPRESS_UPDATE_NOTICE>
                    <npm_config_update_notifier>false</npm_config_update_notifier>
                  </environmentVariables>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>

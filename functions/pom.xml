<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.holdfast</groupId>
    <artifactId>holdfast</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>holdfast-functions</artifactId>
  <description>Everything that is deployed</description>
  <packaging>pom</packaging>

  <modules>
    <module>core</module>
    <module>evm</module>
    <module>providers</module>
    <module>store</module>
    <module>api</module>
    <module>runtime</module>
    <module>intents</module>
    <module>webhooks</module>
    <module>payouts</module>
    <module>records</module>
    <module>poller</module>
    <module>fanout</module>
    <module>pages</module>
  </modules>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <executions>
            <execution>
              <id>default-jar</id>
              <configuration>
                <outputDirectory>${project.build.directory}/plain</outputDirectory>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <!-- The deployable jar, at the path that template.yaml names. Other modules still depend on the plain one. -->
        <plugin>
          <artifactId>maven-shade-plugin</artifactId>
          <executions>
            <execution>
              <phase>package</phase>
              <goals>
                <goal>shade</goal>
              </goals>
              <configuration>
                <outputFile>${project.build.directory}/${project.build.finalName}.jar</outputFile>
                <createDependencyReducedPom>false</createDependencyReducedPom>
                <transformers>
                  <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                  <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheNoticeResourceTransformer"/>
                  <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                    <resource>META-INF/LICENSE</resource>
                  </transformer>
                  <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                    <resource>META-INF/LICENSE.txt</resource>
                  </transformer>
                  <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                    <resource>META-INF/FastDoubleParser-LICENSE</resource>
                  </transformer>
                  <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                    <resource>META-INF/FastDoubleParser-ThirdParty-LICENSE</resource>
                  </transformer>
                  <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                    <resource>META-INF/Schubfach-LICENSE</resource>
                  </transformer>
                </transformers>
                <filters>
                  <filter>
                    <artifact>*:*</artifact>
                    <excludes>
                      <exclude>META-INF/MANIFEST.MF</exclude>
                      <exclude>META-INF/*.SF</exclude>
                      <exclude>META-INF/*.DSA</exclude>
                      <exclude>META-INF/*.RSA</exclude>
                      <exclude>META-INF/maven/**</exclude>
                      <exclude>META-INF/versions/**</exclude>
                      <exclude>module-info.class</exclude>
                    </excludes>
                  </filter>
                  <!-- Only Keccak and secp256k1 are used, and never through a JCA provider. -->
                  <filter>
                    <artifact>org.bouncycastle:*</artifact>
                    <excludes>
                      <exclude>org/bouncycastle/pqc/**</exclude>
                      <exclude>org/bouncycastle/jce/**</exclude>
                      <exclude>org/bouncycastle/x509/**</exclude>
                      <exclude>org/bouncycastle/jcajce/provider/asymmetric/**</exclude>
                      <exclude>org/bouncycastle/jcajce/provider/symmetric/**</exclude>
                      <exclude>org/bouncycastle/jcajce/provider/keystore/**</exclude>
                      <exclude>org/bouncycastle/crypto/engines/**</exclude>
                      <exclude>org/bouncycastle/crypto/modes/**</exclude>
                    </excludes>
                  </filter>
                </filters>
              </configuration>
            </execution>
          </executions>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>

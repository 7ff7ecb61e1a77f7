<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.qpblu</groupId>
    <artifactId>qpblu-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>qpblu-kernels</artifactId>
  <name>QPBLU kernels</name>
  <description>Sparse matrices, the factor interface and the factorization kernels.</description>

  <dependencies>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-dsparse</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- JNA and EJML are not modules, so they stay on the class path. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>--add-reads=org.qpblu.kernels=ALL-UNNAMED</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!--
        Classes that use the incubating Vector API are compiled apart: javac always warns about that module, and
        hides it from a build for a fixed release. The rest of the module reaches them by reflection only.
      -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>compile-vector</id>
            <phase>compile</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="vector.classes" location="${project.build.directory}/vector-classes"/>
                <delete dir="${vector.classes}"/>
                <mkdir dir="${vector.classes}"/>
                <mkdir dir="src/main/java-vector"/>
                <javac srcdir="src/main/java-vector" destdir="${vector.classes}" classpathref="maven.compile.classpath"
                       source="17" target="17" encoding="UTF-8" debug="true" includeantruntime="false">
                  <compilerarg line="--add-modules jdk.incubator.vector -Xlint:none -nowarn"/>
                </javac>
                <copy todir="${project.build.outputDirectory}">
                  <fileset dir="${vector.classes}"/>
                </copy>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- The conformance tests, for the authors of other kernels. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <!-- Other modules resolve this jar even in a build without tests. -->
              <skip>false</skip>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>

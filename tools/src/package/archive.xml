<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}/duedisk</directory>
      <outputDirectory>.</outputDirectory>
    </fileSet>
    <!-- A link to the launcher, so that the manual's ./duedisk works here as in a checkout. -->
    <fileSet>
      <directory>src/package</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>duedisk</include>
        <include>Dockerfile</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.parent.basedir}</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>docker-compose.yml</include>
        <include>docs/**</include>
        <include>examples/*.fio</include>
        <include>grafana/**</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>

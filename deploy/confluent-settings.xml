<?xml version="1.0" encoding="UTF-8"?>
<!-- Adds the repository that the variable CONFLUENT_REPOSITORY names, for the profile confluent. -->
<settings xmlns="http://maven.apache.org/SETTINGS/1.0.0">
  <profiles>
    <profile>
      <id>confluent</id>
      <repositories>
        <repository>
          <id>confluent</id>
          <url>${env.CONFLUENT_REPOSITORY}</url>
        </repository>
      </repositories>
    </profile>
  </profiles>
</settings>

<!-- What is copied over a Flink installation: by docker/Dockerfile, by hand, and in the cluster tests. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>image</id>
  <formats>
    <format>dir</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <files>
    <file>
      <source>${project.build.directory}/shaded/kinestream-cluster.jar</source>
      <outputDirectory>kinestream</outputDirectory>
    </file>
    <file>
      <!-- Like ND4J's, its native code loads in one class loader only. -->
      <source>../onnx/target/onnxruntime-${onnxruntime.version}-${native.platform}.jar</source>
      <outputDirectory>lib/kinestream</outputDirectory>
    </file>
  </files>
  <dependencySets>
    <!-- ND4J's native code loads in one class loader only, so DL4J must outlive each job's.
         SLF4J is left out: version 2 would not find the logger that Flink ships. -->
    <dependencySet>
      <outputDirectory>lib/kinestream</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <scope>runtime</scope>
      <includes>
        <include>org.deeplearning4j:*</include>
        <include>org.nd4j:*</include>
        <include>org.bytedeco:*</include>
        <include>org.apache.commons:commons-collections4</include>
        <include>org.apache.commons:commons-compress</include>
        <include>org.apache.commons:commons-lang3</include>
        <include>org.apache.commons:commons-math3</include>
        <include>commons-codec:commons-codec</include>
        <include>commons-io:commons-io</include>
        <include>commons-net:commons-net</include>
        <include>com.github.oshi:oshi-core</include>
        <include>com.google.code.gson:gson</include>
        <include>com.google.flatbuffers:flatbuffers-java</include>
        <include>com.jakewharton.byteunits:byteunits</include>
        <include>it.unimi.dsi:fastutil</include>
        <include>net.ericaro:neoitertools</include>
        <include>net.java.dev.jna:*</include>
        <include>org.threeten:threetenbp</include>
      </includes>
    </dependencySet>
  </dependencySets>
</assembly>

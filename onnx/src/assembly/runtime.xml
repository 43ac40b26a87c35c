<!-- ONNX Runtime for the archive and the cluster. Its own jar has five platforms and their debugging symbols. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>${native.platform}</id>
  <formats><format>jar</format></formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <dependencySets>
    <dependencySet>
      <useProjectArtifact>false</useProjectArtifact>
      <includes><include>com.microsoft.onnxruntime:onnxruntime</include></includes>
      <unpack>true</unpack>
      <unpackOptions>
        <includes>
          <include>**/*.class</include>
          <include>ai/onnxruntime/native/${onnx.platform}/*</include>
          <include>Privacy.md</include>
          <include>ThirdPartyNotices.txt</include>
        </includes>
        <excludes><exclude>**/*.pdb</exclude><exclude>**/*.dSYM</exclude></excludes>
      </unpackOptions>
    </dependencySet>
  </dependencySets>
</assembly>

<#-- The NOTICE of the archive and of the cluster jar. license-maven-plugin fills it in. -->
<#include "NOTICE" parse=false>

Libraries
---------
Each is given with its Maven coordinates, and with the licence and the address
that its own POM declares. For the cluster jar the list also has the libraries
in lib/kinestream, and those that Flink itself supplies.

<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
${library.groupId}:${library.artifactId}:${library.version}
    ${entry.getValue()?join("; ")}
<#if library.url??>
    ${library.url}
</#if>
</#list>

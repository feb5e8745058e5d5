<!-- Builds a folder of XML files that name their own stylesheets, as a browser would show it. -->
<block xmlns="urn:cocoon:block"/>

<?xml version="1.0"?>
<!-- The site's own footer, in whichever theme is wired. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="block:super:/page.xsl"/>

  <xsl:template name="footer">
    <footer><a href="index.html">All notes</a></footer>
  </xsl:template>
</xsl:stylesheet>

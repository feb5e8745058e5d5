<!-- Lets the command line say where the site is published, which often only the CI job knows. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="url"/>

  <xsl:template match="settings">
    <settings>
      <xsl:copy-of select="setting[@name != 'url' or not($url)]"/>
      <xsl:if test="$url">
        <setting name="url"><xsl:value-of select="$url"/></setting>
      </xsl:if>
    </settings>
  </xsl:template>
</xsl:stylesheet>

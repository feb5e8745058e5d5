<!-- The block's CSS, then the project's extra-css. That was written for another frame and for light colours only. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:cocoon:forrest"
                exclude-result-prefixes="f">
  <xsl:template match="css">
    <css>
      <xsl:value-of select="*[1]"/>
      <xsl:for-each select="skinconfig/extra-css[normalize-space()]">
        <xsl:variable name="rules" select="f:without-missing-pictures(string())"/>
        <xsl:value-of select="concat('&#10;:root[data-scheme=light] article {', $rules, '}')"/>
        <xsl:value-of select="concat('&#10;@media (prefers-color-scheme: light) { :root:not([data-scheme=dark]) article {', $rules, '} }')"/>
      </xsl:for-each>
    </css>
  </xsl:template>
</xsl:stylesheet>

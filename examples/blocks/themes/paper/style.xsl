<?xml version="1.0"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="palette">
    <xsl:value-of select="concat('body { color: ', @ink, '; background: ', @ground, '; max-width: 40em; margin: auto }')"/>
  </xsl:template>
</xsl:stylesheet>

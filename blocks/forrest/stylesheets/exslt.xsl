<!-- EXSLT's functions as the named templates that a project's stylesheet may import from Forrest. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:date="http://exslt.org/dates-and-times" xmlns:str="http://exslt.org/strings">
  <xsl:template name="date:day-name">
    <xsl:param name="date-time" select="date:date-time()"/>
    <xsl:value-of select="date:day-name(normalize-space($date-time))"/>
  </xsl:template>

  <xsl:template name="date:format-date">
    <xsl:param name="date-time"/>
    <xsl:param name="pattern"/>
    <xsl:value-of select="date:format-date(normalize-space($date-time), $pattern)"/>
  </xsl:template>

  <xsl:template name="str:padding">
    <xsl:param name="length" select="0"/>
    <xsl:param name="chars" select="' '"/>
    <xsl:value-of select="str:padding($length, $chars)"/>
  </xsl:template>
</xsl:stylesheet>

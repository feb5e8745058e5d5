<!-- SVG with values from skinconf.xml in place of Forrest's elements, or SVG that shows a text. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns="http://www.w3.org/2000/svg"
                xmlns:for="http://apache.org/forrest" xmlns:text="http://chaperon.sourceforge.net/schema/text/1.0"
                xmlns:math="http://exslt.org/math" xmlns:str="http://exslt.org/strings" xmlns:exsl="http://exslt.org/common"
                exclude-result-prefixes="for text math str exsl">
  <xsl:import href="../stylesheets/copy.xsl"/>

  <xsl:template match="for:*">
    <xsl:param name="settings" select="document('cocoon://skinconf.xml')/*"/>
    <xsl:variable name="setting" select="$settings/*[local-name() = local-name(current())]"/>
    <xsl:value-of select="$setting[not(current()/*)]"/>
    <xsl:apply-templates select="*">
      <xsl:with-param name="settings" select="$setting"/>
    </xsl:apply-templates>
  </xsl:template>

  <xsl:template match="text:text">
    <xsl:variable name="lines" select="str:tokenize(., '&#10;')"/>
    <xsl:variable name="widths">
      <xsl:for-each select="$lines">
        <width><xsl:value-of select="string-length()"/></width>
      </xsl:for-each>
    </xsl:variable>
    <svg width="{9 * math:max(exsl:node-set($widths)/*) + 9}" height="{16 * count($lines) + 8}" font-family="monospace" font-size="14">
      <rect width="100%" height="100%" fill="white"/>
      <xsl:for-each select="$lines">
        <text x="4" y="{16 * position()}" xml:space="preserve"><xsl:value-of select="."/></text>
      </xsl:for-each>
    </svg>
  </xsl:template>
</xsl:stylesheet>

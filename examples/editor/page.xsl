<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="name"/>

  <xsl:template match="/page">
    <view title="{title}">
      <p><time><xsl:value-of select="@date"/></time></p>
      <xsl:for-each select="section">
        <h2><xsl:copy-of select="@id"/><xsl:value-of select="heading"/></h2>
        <p><xsl:value-of select="text"/></p>
      </xsl:for-each>
      <xsl:for-each select="contact[text()]"><p>Questions go to <xsl:value-of select="."/>.</p></xsl:for-each>
      <p><a href="{$name}.edit">Edit this page</a></p>
    </view>
  </xsl:template>
</xsl:stylesheet>

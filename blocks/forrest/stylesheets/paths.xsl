<!-- The named templates about paths that a project's stylesheet may import from Forrest. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:str="http://exslt.org/strings">
  <!-- What leads from a path to the top of the site. -->
  <xsl:template name="dotdots">
    <xsl:param name="path"/>
    <xsl:value-of select="str:padding(3 * (count(str:tokenize(concat($path, 'x'), '/')) - 1), '../')"/>
  </xsl:template>

  <xsl:template name="dirname">
    <xsl:param name="path"/>
    <xsl:variable name="name" select="str:tokenize(concat($path, 'x'), '/')[last()]"/>
    <xsl:value-of select="substring($path, 1, string-length($path) - string-length($name) + 1)"/>
  </xsl:template>

  <xsl:template name="filename">
    <xsl:param name="path"/>
    <xsl:variable name="name" select="str:tokenize(concat($path, 'x'), '/')[last()]"/>
    <xsl:value-of select="substring($name, 1, string-length($name) - 1)"/>
  </xsl:template>
</xsl:stylesheet>

<!-- Links may name a page by its Markdown file, so that they also work in an editor or a repository. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <!-- The address of the page that a link to a file means. -->
  <xsl:template name="address">
    <xsl:param name="href"/>
    <xsl:variable name="path" select="substring-before(concat(translate($href, '?', '#'), '#'), '#')"/>
    <xsl:variable name="length" select="string-length($path)"/>
    <xsl:choose>
      <xsl:when test="substring($path, $length - 2) != '.md' or starts-with($path, '//')
                      or contains(substring-before(concat($path, '/'), '/'), ':')">
        <xsl:value-of select="$href"/>
      </xsl:when>
      <xsl:when test="$path = 'README.md' or substring($path, $length - 9) = '/README.md'">
        <xsl:value-of select="concat(substring($path, 1, $length - 9), 'index.html', substring($href, $length + 1))"/>
      </xsl:when>
      <xsl:otherwise>
        <xsl:value-of select="concat(substring($path, 1, $length - 3), '.html', substring($href, $length + 1))"/>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- The title of a page that has none: the name of its file, without .md or .html. -->
  <xsl:template name="untitled">
    <xsl:param name="name"/>
    <xsl:variable name="length" select="string-length($name)"/>
    <xsl:value-of select="substring($name, 1, $length - 5 + 2 * (substring($name, $length - 2) = '.md'))"/>
  </xsl:template>
</xsl:stylesheet>

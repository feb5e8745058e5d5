<!-- From the pages generator's listing to the list of pages. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="address.xsl"/>

  <xsl:key name="file" match="page" use="@path"/>

  <xsl:template match="/">
    <pages>
      <xsl:apply-templates select="//page"/>
      <xsl:for-each select="//file[@path != 'site.xml']">
        <file href="{@path}"/>
      </xsl:for-each>
    </pages>
  </xsl:template>

  <!-- These give way to another file with the same address. -->
  <xsl:template match="page[@name = 'README.md'][../page[@name = 'index.md' or @name = 'index.html']]"/>
  <xsl:template match="page[key('file', concat(substring(@path, 1, string-length(@path) - 5), '.md'))]
                           [substring(@path, string-length(@path) - 4) = '.html']"/>

  <xsl:template match="page">
    <xsl:variable name="href">
      <xsl:call-template name="address">
        <xsl:with-param name="href" select="@path"/>
      </xsl:call-template>
    </xsl:variable>
    <page href="{$href}" folder="{../@path}" name="{@name}">
      <xsl:attribute name="title">
        <xsl:value-of select="title"/>
        <xsl:if test="not(title/text())">
          <xsl:call-template name="untitled">
            <xsl:with-param name="name" select="@name"/>
          </xsl:call-template>
        </xsl:if>
      </xsl:attribute>
      <xsl:for-each select="meta[@name = 'label' or @name = 'order']">
        <xsl:attribute name="{@name}"><xsl:value-of select="@content"/></xsl:attribute>
      </xsl:for-each>
      <xsl:if test="meta[@name = 'hidden']/@content = 'true' or $href = '404.html'">
        <xsl:attribute name="hidden">true</xsl:attribute>
      </xsl:if>
    </page>
  </xsl:template>
</xsl:stylesheet>

<!-- Works out once what every page would otherwise search the navigation for. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:exsl="http://exslt.org/common" xmlns:str="http://exslt.org/strings"
                exclude-result-prefixes="exsl str">
  <xsl:key name="page" match="item[@page]" use="@page"/>

  <xsl:template match="navigation">
    <navigation>
      <xsl:copy-of select="tab"/>
      <xsl:apply-templates select="menu"/>
    </navigation>
  </xsl:template>

  <!-- A menu gains its size, and its pages in reading order as steps. -->
  <xsl:template match="menu">
    <xsl:variable name="items">
      <xsl:apply-templates select="item"/>
    </xsl:variable>
    <menu size="{count(.//item)}">
      <xsl:copy-of select="@*"/>
      <xsl:copy-of select="$items"/>
      <steps>
        <xsl:for-each select="exsl:node-set($items)//item[@page][generate-id() = generate-id(key('page', @page))]">
          <step>
            <xsl:copy-of select="@page | @href | @label"/>
          </step>
        </xsl:for-each>
      </steps>
    </menu>
  </xsl:template>

  <!-- An item gains the path of its page, unless it leaves the site, and the first address in or below it. -->
  <xsl:template match="item">
    <xsl:variable name="file" select="substring-before(concat(translate(@href, '?', '#'), '#'), '#')"/>
    <xsl:variable name="is-folder" select="$file = '' or substring($file, string-length($file)) = '/'"/>
    <xsl:variable name="page" select="concat(substring($file, 1 + starts-with($file, '/')), substring('index.html', 1, 10 * $is-folder))"/>
    <item first="{descendant-or-self::item/@href}">
      <xsl:copy-of select="@*"/>
      <xsl:choose>
        <xsl:when test="starts-with($file, '//') or contains(substring-before(concat($file, '/'), '/'), ':')">
          <xsl:attribute name="external">true</xsl:attribute>
        </xsl:when>
        <xsl:when test="@href and substring($page, string-length($page) - 4) = '.html'">
          <xsl:attribute name="page"><xsl:value-of select="str:decode-uri($page)"/></xsl:attribute>
        </xsl:when>
      </xsl:choose>
      <xsl:apply-templates select="item"/>
    </item>
  </xsl:template>
</xsl:stylesheet>

<!-- The page that lists the whole site. It also leads the build to what no page shows a link to. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:str="http://exslt.org/strings"
                exclude-result-prefixes="str">
  <xsl:import href="settings.xsl"/>

  <xsl:key name="listed" match="item[@page]" use="@page"/>

  <xsl:variable name="navigation" select="document('cocoon:/_theme/navigation')/navigation"/>

  <xsl:template match="pages">
    <xsl:variable name="others">
      <xsl:apply-templates select="page[not(@hidden)]"/>
    </xsl:variable>
    <html>
      <head>
        <title>All pages</title>
        <meta name="pdf" content="false"/>
      </head>
      <body>
        <xsl:apply-templates select="$navigation/menu[item]"/>
        <xsl:if test="string($others)">
          <h2 id="other-pages">Other pages</h2>
          <ul><xsl:copy-of select="$others"/></ul>
        </xsl:if>
        <div hidden="hidden">
          <a href="404.html"/>
          <a href="sitemap.xml"/>
          <xsl:if test="$searchable">
            <a href="assets/search.js"/>
            <a href="pagefind/pagefind.js"/>
          </xsl:if>
          <xsl:for-each select="page[@hidden] | file">
            <a href="{@href}"/>
          </xsl:for-each>
        </div>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="menu">
    <xsl:variable name="tab" select="$navigation/tab/descendant-or-self::tab[@id = current()/@tab]"/>
    <xsl:if test="$tab and ../menu[2]">
      <h2 id="menu-{position()}"><xsl:value-of select="$tab/@label"/></h2>
    </xsl:if>
    <ul><xsl:apply-templates select="item"/></ul>
  </xsl:template>

  <xsl:template match="item">
    <li>
      <xsl:choose>
        <xsl:when test="@href"><a href="{@href}"><xsl:value-of select="@label"/></a></xsl:when>
        <xsl:otherwise><strong><xsl:value-of select="@label"/></strong></xsl:otherwise>
      </xsl:choose>
      <xsl:if test="item">
        <ul><xsl:apply-templates select="item"/></ul>
      </xsl:if>
    </li>
  </xsl:template>

  <xsl:template match="page">
    <xsl:variable name="page" select="."/>
    <xsl:if test="$navigation[not(key('listed', str:decode-uri($page/@href)))]">
      <li><a href="{@href}"><xsl:value-of select="@title | self::*[not(@title)]/@href"/></a></li>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>

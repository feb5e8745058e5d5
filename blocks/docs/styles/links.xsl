<!-- Links to the pages that search and search engines should find: the source's, and any others in the menus. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:str="http://exslt.org/strings"
                exclude-result-prefixes="str">
  <xsl:key name="page" match="page" use="str:decode-uri(@href)"/>
  <xsl:key name="step" match="step" use="@page"/>

  <xsl:template match="pages">
    <xsl:variable name="pages" select="."/>
    <nav>
      <xsl:for-each select="page[not(@hidden)]">
        <a href="{@href}"/>
      </xsl:for-each>
      <xsl:for-each select="document('cocoon:/_theme/navigation')//step[generate-id() = generate-id(key('step', @page))]">
        <xsl:variable name="path" select="@page"/>
        <xsl:if test="$pages[not(key('page', $path))]">
          <a href="{str:encode-uri($path, false())}"/>
        </xsl:if>
      </xsl:for-each>
    </nav>
  </xsl:template>
</xsl:stylesheet>

<!-- What the site adds to a page's content: anchors, frames for code and tables, and the list of its headings. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:str="http://exslt.org/strings"
                exclude-result-prefixes="str">
  <xsl:variable name="own-levels" select="$meta[@name = 'contents']/@content"/>
  <xsl:variable name="levels" select="number($own-levels | $settings[@name = 'contents'][not($own-levels)])"/>
  <xsl:variable name="headings"
                select="$body//*[self::h2 or self::h3 or self::h4 or self::h5 or self::h6][@id][substring(name(), 2) - 1 &lt;= $levels]"/>

  <xsl:template match="h2[@id] | h3[@id] | h4[@id] | h5[@id] | h6[@id]">
    <xsl:copy>
      <xsl:apply-templates select="@* | node()"/>
      <a class="anchor" href="#{str:encode-uri(@id, false())}" aria-label="Link to this section"/>
    </xsl:copy>
  </xsl:template>

  <!-- What can scroll sideways must be within reach of the keyboard. -->
  <xsl:template match="pre">
    <div class="code">
      <xsl:for-each select="@data-title">
        <p class="code-title"><xsl:value-of select="."/></p>
      </xsl:for-each>
      <pre tabindex="0">
        <xsl:apply-templates select="@*[name() != 'data-title'] | node()"/>
      </pre>
    </div>
  </xsl:template>

  <xsl:template match="table">
    <div class="table" tabindex="0">
      <table>
        <xsl:apply-templates select="@* | node()"/>
      </table>
    </div>
  </xsl:template>

  <!-- A header with nothing in it is no header to a screen reader. -->
  <xsl:template match="th[not(node())]">
    <td>
      <xsl:apply-templates select="@*"/>
    </td>
  </xsl:template>

  <xsl:template name="contents">
    <xsl:if test="$headings[2]">
      <nav class="contents" aria-label="On this page">
        <p>On this page</p>
        <xsl:call-template name="headings"/>
      </nav>
    </xsl:if>
  </xsl:template>

  <!-- The same list for narrower screens. -->
  <xsl:template name="folded-contents">
    <xsl:if test="$headings[2]">
      <details class="folded-contents">
        <summary>On this page</summary>
        <xsl:call-template name="headings"/>
      </details>
    </xsl:if>
  </xsl:template>

  <xsl:template name="headings">
    <ul>
      <xsl:for-each select="$headings">
        <li class="{name()}">
          <a href="#{str:encode-uri(@id, false())}"><xsl:value-of select="normalize-space()"/></a>
        </li>
      </xsl:for-each>
    </ul>
  </xsl:template>
</xsl:stylesheet>

<!-- A source as HTML: numbered parts, a list of them, and notes ordered by how often they are cited. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:key name="notes" match="note" use="@name"/>

  <xsl:template match="/article">
    <div class="article">
      <h1><xsl:value-of select="head"/></h1>
      <xsl:call-template name="outline"/>
      <xsl:apply-templates select="part | points"/>
      <ul class="notes">
        <xsl:for-each select="notes/note">
          <xsl:sort select="count(//cite[@note = current()/@name])" data-type="number" order="descending"/>
          <li id="{@name}"><xsl:apply-templates/></li>
        </xsl:for-each>
      </ul>
    </div>
  </xsl:template>

  <xsl:template name="outline">
    <xsl:if test="part">
      <ol>
        <xsl:for-each select="part">
          <xsl:variable name="place"><xsl:number level="multiple" format="1-1"/></xsl:variable>
          <li>
            <a href="#part-{$place}"><xsl:value-of select="normalize-space(head)"/></a>
            <xsl:call-template name="outline"/>
          </li>
        </xsl:for-each>
      </ol>
    </xsl:if>
  </xsl:template>

  <xsl:template match="part">
    <xsl:variable name="place"><xsl:number level="multiple" format="1-1"/></xsl:variable>
    <div id="part-{$place}">
      <xsl:element name="h{count(ancestor-or-self::part) + 1}">
        <xsl:value-of select="concat(translate($place, '-', '.'), ' ', head)"/>
      </xsl:element>
      <xsl:apply-templates select="node()[not(self::head)]"/>
    </div>
  </xsl:template>

  <xsl:template match="cite"><a href="#{@note}"><xsl:value-of select="key('notes', @note)"/></a></xsl:template>
  <xsl:template match="points"><ul><xsl:apply-templates/></ul></xsl:template>
  <xsl:template match="point"><li><xsl:apply-templates/></li></xsl:template>
  <xsl:template match="grid"><table><xsl:apply-templates/></table></xsl:template>
  <xsl:template match="line"><tr class="band{position() mod 2}"><xsl:apply-templates/></tr></xsl:template>
  <xsl:template match="box"><td><xsl:apply-templates/></td></xsl:template>
  <xsl:template match="line[1]/box"><th><xsl:apply-templates/></th></xsl:template>
  <xsl:template match="listing"><pre><xsl:value-of select="."/></pre></xsl:template>
  <xsl:template match="aside"><blockquote><xsl:apply-templates/></blockquote></xsl:template>

  <xsl:template match="p | i | kbd | see">
    <xsl:copy><xsl:copy-of select="@*"/><xsl:apply-templates/></xsl:copy>
  </xsl:template>
</xsl:stylesheet>

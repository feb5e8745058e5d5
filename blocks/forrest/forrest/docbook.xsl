<!-- Simplified DocBook as a document. An element with no rule leaves its content and its id. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:key name="docbook-target" match="*[@id]" use="@id"/>

  <xsl:template match="/article | /chapter | /book[bookinfo | chapter]">
    <xsl:variable name="info" select="articleinfo | chapterinfo | bookinfo"/>
    <document>
      <header>
        <title><xsl:value-of select="(. | $info)/title"/></title>
        <xsl:copy-of select="(. | $info)/subtitle"/>
        <authors>
          <xsl:for-each select="$info//author | $info//corpauthor">
            <person name="{normalize-space(concat(firstname, ' ', surname, self::corpauthor))}" email="{.//email}"/>
          </xsl:for-each>
        </authors>
      </header>
      <body>
        <xsl:apply-templates select="@id" mode="docbook"/>
        <xsl:apply-templates select="$info/abstract | *[not(self::title or self::subtitle)][count(. | $info) > count($info)]" mode="docbook"/>
        <xsl:if test="$info/copyright">
          <p id="pubinfo"><xsl:value-of select="concat('© ', $info/copyright/year, ' ', $info/copyright/holder)"/></p>
        </xsl:if>
        <xsl:if test=".//footnote">
          <section>
            <title>Footnotes</title>
            <ol>
              <xsl:for-each select=".//footnote">
                <li id="footnote-{position()}"><xsl:apply-templates select="@id | node()" mode="docbook"/></li>
              </xsl:for-each>
            </ol>
          </section>
        </xsl:if>
      </body>
    </document>
  </xsl:template>

  <!-- The elements that only change their name. -->
  <xsl:variable name="docbook-names"
                select="concat(' para:p simpara:p title:title itemizedlist:ul orderedlist:ol listitem:li variablelist:dl term:dt',
                               ' chapter:section appendix:section section:section sect1:section sect2:section sect3:section',
                               ' sect4:section sect5:section programlisting:source screen:source literallayout:source',
                               ' blockquote:blockquote table:table informaltable:table thead:thead tbody:tbody row:tr entry:td',
                               ' emphasis:em firstterm:em citetitle:em replaceable:em quote:q subscript:sub superscript:sup',
                               ' command:code computeroutput:code userinput:code varname:code literal:code option:code',
                               ' constant:code filename:code classname:code function:code parameter:code systemitem:code ')"/>

  <xsl:template match="*" mode="docbook">
    <xsl:variable name="name" select="substring-before(substring-after($docbook-names, concat(' ', name(), ':')), ' ')"/>
    <xsl:choose>
      <xsl:when test="$name">
        <xsl:element name="{$name}">
          <xsl:copy-of select="@id"/>
          <xsl:apply-templates mode="docbook"/>
        </xsl:element>
      </xsl:when>
      <xsl:otherwise><xsl:apply-templates select="@id | node()" mode="docbook"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="@id" mode="docbook">
    <anchor id="{.}"/>
  </xsl:template>

  <xsl:template match="emphasis[@role = 'bold']" mode="docbook">
    <strong><xsl:apply-templates select="@id | node()" mode="docbook"/></strong>
  </xsl:template>

  <xsl:template match="varlistentry/listitem" mode="docbook">
    <dd><xsl:apply-templates select="@id | node()" mode="docbook"/></dd>
  </xsl:template>

  <xsl:template match="thead/row/entry" mode="docbook">
    <th><xsl:apply-templates select="@id | node()" mode="docbook"/></th>
  </xsl:template>

  <xsl:template match="table/title" mode="docbook">
    <caption><xsl:apply-templates mode="docbook"/></caption>
  </xsl:template>

  <xsl:template match="example/title | figure/title | variablelist/title | sidebar/title | bridgehead" mode="docbook">
    <p><strong><xsl:apply-templates select="@id | node()" mode="docbook"/></strong></p>
  </xsl:template>

  <xsl:template match="note | tip | important | warning | caution" mode="docbook">
    <xsl:element name="{substring('notewarning', 1 + 4 * boolean(self::warning | self::caution), 4 + 3 * boolean(self::warning | self::caution))}">
      <xsl:copy-of select="@id"/>
      <xsl:for-each select="title">
        <xsl:attribute name="label"><xsl:value-of select="."/></xsl:attribute>
      </xsl:for-each>
      <xsl:apply-templates select="node()[not(self::title)]" mode="docbook"/>
    </xsl:element>
  </xsl:template>

  <xsl:template match="ulink" mode="docbook">
    <link href="{@url}">
      <xsl:value-of select="@url[not(normalize-space(..))]"/>
      <xsl:apply-templates mode="docbook"/>
    </link>
  </xsl:template>

  <xsl:template match="link | xref" mode="docbook">
    <link href="#{@linkend}">
      <xsl:value-of select="key('docbook-target', @linkend[not(normalize-space(..))])/title"/>
      <xsl:apply-templates mode="docbook"/>
    </link>
  </xsl:template>

  <xsl:template match="email" mode="docbook">
    <link href="mailto:{.}"><xsl:value-of select="."/></link>
  </xsl:template>

  <xsl:template match="footnote" mode="docbook">
    <xsl:variable name="number"><xsl:number level="any"/></xsl:variable>
    <sup><link href="#footnote-{$number}"><xsl:value-of select="$number"/></link></sup>
  </xsl:template>

  <xsl:template match="imagedata | graphic | inlinegraphic" mode="docbook">
    <img src="{@fileref}" alt="{normalize-space(../../textobject | ancestor::figure/title)}"/>
  </xsl:template>

  <xsl:template match="textobject | indexterm | remark" mode="docbook"/>
</xsl:stylesheet>

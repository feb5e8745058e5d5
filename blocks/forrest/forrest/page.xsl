<!-- From document 1.3 to the theme's page vocabulary. Most of its elements are HTML already. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:str="http://exslt.org/strings"
                xmlns:f="urn:cocoon:forrest" exclude-result-prefixes="str f">
  <!-- The page's path, without .html. -->
  <xsl:param name="page"/>
  <xsl:param name="menu"/>
  <xsl:param name="tab"/>

  <xsl:variable name="skin" select="document('cocoon://skinconf.xml')/*"/>
  <xsl:variable name="name" select="string(str:tokenize($page, '/')[last()])"/>

  <xsl:template match="/">
    <xsl:variable name="header" select="*/header"/>
    <xsl:variable name="title" select="normalize-space($header/title | */properties/title)"/>
    <html>
      <xsl:for-each select="*/@lang | */@xml:lang">
        <xsl:attribute name="lang"><xsl:value-of select="."/></xsl:attribute>
      </xsl:for-each>
      <head>
        <title><xsl:value-of select="concat($title, substring($name, 1 div not($title)))"/></title>
        <meta name="menu" content="{$menu}"/>
        <meta name="tab" content="{$tab}"/>
        <xsl:apply-templates select="$header/*" mode="head"/>
        <xsl:if test="$skin/disable-xml-link = 'false'">
          <link rel="alternate" type="text/xml" href="{str:encode-uri($name, true())}.xml"/>
        </xsl:if>
      </head>
      <body>
        <xsl:apply-templates select="(* | */body | $header/title)/@id" mode="anchor"/>
        <xsl:apply-templates select="$skin/motd/motd-option[contains(concat($page, '.html'), @pattern)]
                                     [not(@starts-with = 'true') or starts-with(concat($page, '.html'), @pattern)][1]/motd-page"/>
        <xsl:apply-templates select="$header/abstract | $header/notice | */body/node() | *[not(body)]/node()[not(self::header)]"/>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="*" mode="head"/>

  <xsl:template match="subtitle" mode="head">
    <meta name="subtitle" content="{normalize-space()}"/>
  </xsl:template>

  <xsl:template match="abstract" mode="head">
    <meta name="description" content="{normalize-space()}"/>
  </xsl:template>

  <xsl:template match="authors" mode="head">
    <xsl:for-each select="person">
      <meta name="author" content="{@name}"/>
    </xsl:for-each>
  </xsl:template>

  <!-- The text may be a keyword of CVS or Subversion, such as $Revision: 12 $. -->
  <xsl:template match="version" mode="head">
    <xsl:variable name="number">
      <xsl:value-of select="@major"/>
      <xsl:for-each select="@minor">.<xsl:value-of select="."/></xsl:for-each>
      <xsl:for-each select="@fix">.<xsl:value-of select="."/></xsl:for-each>
      <xsl:for-each select="@tag">-<xsl:value-of select="."/></xsl:for-each>
    </xsl:variable>
    <xsl:variable name="keyword" select="substring-before(substring-after(., ':'), '$')"/>
    <meta name="version" content="{normalize-space(concat($number, ' ', $keyword, self::*[not(contains(., '$'))]))}"/>
  </xsl:template>

  <xsl:template match="meta[@name = 'description' or @name = 'keywords' or @name = 'robots']" mode="head">
    <meta name="{@name}" content="{normalize-space(concat(@content, .))}"/>
  </xsl:template>

  <xsl:template match="link | script | style" mode="head">
    <xsl:copy-of select="."/>
  </xsl:template>

  <xsl:template match="*">
    <xsl:element name="{local-name()}">
      <xsl:apply-templates select="@* | node()"/>
    </xsl:element>
  </xsl:template>

  <xsl:template match="*[namespace-uri() = 'http://www.w3.org/2000/svg' or namespace-uri() = 'http://www.w3.org/1998/Math/MathML']">
    <xsl:copy-of select="."/>
  </xsl:template>

  <xsl:template match="@*">
    <xsl:copy/>
  </xsl:template>

  <xsl:template match="@xml:* | @colspan[. = 1] | @rowspan[. = 1] | @id[. = ''] | @href[. = '']"/>

  <xsl:template match="@*" mode="anchor">
    <span id="{.}"/>
  </xsl:template>

  <!-- Forrest's ids are percent-encoded. A browser looks for a fragment as it is written and then decoded: both are here. -->
  <xsl:template match="section">
    <xsl:variable name="decoded" select="str:decode-uri(@id)"/>
    <xsl:variable name="is-plain" select="$decoded = @id or contains($decoded, '%')"/>
    <xsl:variable name="depth" select="count(ancestor::section)"/>
    <section>
      <xsl:copy-of select="@class"/>
      <xsl:apply-templates select="@id[. != ''][not($is-plain and normalize-space(../title))] | @former-id | title/@id" mode="anchor"/>
      <xsl:if test="normalize-space(title)">
        <xsl:element name="h{substring('234566', 1 + $depth - ($depth > 4) * ($depth - 4), 1)}">
          <xsl:if test="@id != ''">
            <xsl:attribute name="id"><xsl:value-of select="concat(@id[$is-plain], substring($decoded, 1 div not($is-plain)))"/></xsl:attribute>
          </xsl:if>
          <xsl:apply-templates select="title[1]/node()"/>
        </xsl:element>
      </xsl:if>
      <xsl:apply-templates select="node()[not(self::title)]"/>
    </section>
  </xsl:template>

  <xsl:template match="abstract">
    <p class="abstract"><xsl:apply-templates select="@id | node()"/></p>
  </xsl:template>

  <xsl:template match="note | warning | fixme | notice | motd-page">
    <xsl:variable name="is-notice" select="self::notice or self::motd-page"/>
    <div class="{normalize-space(concat('admonition ', name(self::*[not($is-notice)]), substring('info', 1 div $is-notice), ' ', @class))}">
      <xsl:apply-templates select="@id"/>
      <p class="admonition-title">
        <xsl:choose>
          <xsl:when test="@label != ''"><xsl:value-of select="@label"/></xsl:when>
          <xsl:when test="self::note">Note</xsl:when>
          <xsl:when test="self::warning">Warning</xsl:when>
          <xsl:when test="$is-notice">Notice</xsl:when>
          <xsl:otherwise>Fixme<xsl:for-each select="@author[. != '']"> (<xsl:value-of select="."/>)</xsl:for-each></xsl:otherwise>
        </xsl:choose>
      </p>
      <xsl:choose>
        <xsl:when test="p | ul | ol | dl | source | table"><xsl:apply-templates/></xsl:when>
        <xsl:otherwise>
          <p>
            <xsl:apply-templates/>
            <xsl:for-each select="../motd-page-url[normalize-space()]">
              <xsl:text> </xsl:text>
              <a href="{normalize-space()}">More</a>
            </xsl:for-each>
          </p>
        </xsl:otherwise>
      </xsl:choose>
    </div>
  </xsl:template>

  <xsl:template match="link | jump | fork">
    <a>
      <xsl:if test="self::fork or @class = 'fork'">
        <xsl:attribute name="target">_blank</xsl:attribute>
      </xsl:if>
      <xsl:apply-templates select="@* | node()"/>
    </a>
  </xsl:template>

  <xsl:template match="anchor">
    <span><xsl:apply-templates select="@id | node()"/></span>
  </xsl:template>

  <xsl:template match="source | p[@xml:space = 'preserve']">
    <pre>
      <xsl:apply-templates select="@id | @class"/>
      <code>
        <xsl:choose>
          <xsl:when test="*"><xsl:apply-templates/></xsl:when>
          <xsl:otherwise>
            <xsl:variable name="code" select="f:unindented(string())"/>
            <xsl:if test="starts-with($code, '&lt;') and substring($code, string-length($code)) = '>'">
              <xsl:attribute name="class">language-xml</xsl:attribute>
            </xsl:if>
            <xsl:value-of select="$code"/>
          </xsl:otherwise>
        </xsl:choose>
      </code>
    </pre>
  </xsl:template>

  <xsl:template match="img | icon">
    <img alt="">
      <xsl:apply-templates select="@*[. != '']"/>
    </img>
  </xsl:template>

  <xsl:template match="figure[@src]">
    <figure>
      <xsl:apply-templates select="@id | @class"/>
      <img alt="">
        <xsl:for-each select="@id">
          <xsl:attribute name="id"><xsl:value-of select="."/>-figure</xsl:attribute>
        </xsl:for-each>
        <xsl:copy-of select="(@src | @alt | @width | @height | @usemap)[. != '']"/>
      </img>
    </figure>
  </xsl:template>

  <!-- A first row of headers is the table's head, which a PDF repeats on each page. -->
  <xsl:template match="table[tr[1][th and not(td) and not(th/@rowspan > 1)]]">
    <table>
      <xsl:apply-templates select="@* | caption"/>
      <thead><xsl:apply-templates select="tr[1]"/></thead>
      <tbody><xsl:apply-templates select="tr[1]/following-sibling::*[not(self::caption)]"/></tbody>
    </table>
  </xsl:template>
</xsl:stylesheet>

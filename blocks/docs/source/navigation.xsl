<!-- From site.xml, and the folders where it says <others/>, to the navigation. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:exsl="http://exslt.org/common" xmlns:str="http://exslt.org/strings"
                exclude-result-prefixes="exsl str">
  <xsl:import href="address.xsl"/>

  <xsl:param name="tabs"/>

  <xsl:variable name="files" select="document('cocoon:/_source/files')/pages"/>
  <xsl:variable name="pages" select="document('cocoon:/_source/pages')"/>

  <xsl:key name="page" match="page" use="str:decode-uri(@href)"/>
  <xsl:key name="in-folder" match="page[not(@hidden)]" use="@folder"/>
  <xsl:key name="listed" match="item" use="str:decode-uri(@href)"/>

  <!-- The entries of site.xml, with <others/> still in its place. -->
  <xsl:variable name="written">
    <xsl:apply-templates select="/*/*" mode="entry"/>
  </xsl:variable>
  <xsl:variable name="listed" select="exsl:node-set($written)"/>

  <xsl:template match="/">
    <xsl:variable name="entries">
      <xsl:apply-templates select="$listed/*" mode="fill"/>
    </xsl:variable>
    <xsl:variable name="items" select="exsl:node-set($entries)/item"/>
    <xsl:variable name="tabbed" select="$items[item][$tabs = 'true']"/>
    <xsl:variable name="loose" select="$items[not(item) or $tabs != 'true']"/>
    <navigation>
      <xsl:if test="$tabbed and $loose">
        <tab id="top" label="{$loose[1]/@label}" href="{$loose[1]/@href}"/>
      </xsl:if>
      <xsl:for-each select="$tabbed">
        <tab id="tab{position()}" label="{@label}" href="{descendant-or-self::item/@href}"/>
      </xsl:for-each>
      <menu tab="top">
        <xsl:copy-of select="$loose"/>
      </menu>
      <xsl:for-each select="$tabbed">
        <menu tab="tab{position()}">
          <xsl:if test="@href">
            <item label="{@label}" href="{@href}"/>
          </xsl:if>
          <xsl:copy-of select="item"/>
        </menu>
      </xsl:for-each>
    </navigation>
  </xsl:template>

  <xsl:template match="*[local-name() = 'others']" mode="entry">
    <others/>
  </xsl:template>

  <!-- An href that ends in a slash is the folder of the entries inside it. -->
  <xsl:template match="*" mode="entry">
    <xsl:param name="folder" select="''"/>
    <xsl:variable name="is-folder" select="* and substring(@href, string-length(@href)) = '/'"/>
    <xsl:variable name="href">
      <xsl:if test="not(starts-with(@href, '/') or contains(@href, ':'))">
        <xsl:value-of select="$folder"/>
      </xsl:if>
      <xsl:call-template name="address">
        <xsl:with-param name="href" select="substring(@href, 1 + (starts-with(@href, '/') and not(starts-with(@href, '//'))))"/>
      </xsl:call-template>
    </xsl:variable>
    <item>
      <xsl:if test="@href != '' and not($is-folder)">
        <xsl:attribute name="href"><xsl:value-of select="$href"/></xsl:attribute>
      </xsl:if>
      <xsl:attribute name="label">
        <xsl:value-of select="@label"/>
        <xsl:for-each select="$pages[not(current()/@label)]">
          <xsl:variable name="page" select="key('page', str:decode-uri($href))"/>
          <xsl:value-of select="$page/@label | $page[not(@label)]/@title"/>
          <xsl:value-of select="exsl:node-set($href)[not($page)]"/>
        </xsl:for-each>
      </xsl:attribute>
      <xsl:apply-templates select="*" mode="entry">
        <xsl:with-param name="folder" select="concat(exsl:node-set($href)[$is-folder], substring($folder, 1 div not($is-folder)))"/>
      </xsl:apply-templates>
    </item>
  </xsl:template>

  <xsl:template match="item" mode="fill">
    <xsl:variable name="inside">
      <xsl:apply-templates select="*" mode="fill"/>
    </xsl:variable>
    <xsl:if test="@href or exsl:node-set($inside)/item">
      <item>
        <xsl:copy-of select="@* | exsl:node-set($inside)/item"/>
      </item>
    </xsl:if>
  </xsl:template>

  <xsl:template match="others" mode="fill">
    <xsl:apply-templates select="$files" mode="contents"/>
  </xsl:template>

  <!-- A folder's pages and folders: the home page, then by order, by a number that starts the name, and by name. -->
  <xsl:template match="pages | folder" mode="contents">
    <xsl:variable name="path" select="string(@path)"/>
    <xsl:variable name="entries">
      <xsl:for-each select="$pages">
        <xsl:apply-templates select="key('in-folder', $path)[$path = '' or @href != concat($path, 'index.html')]" mode="item"/>
      </xsl:for-each>
      <xsl:apply-templates select="folder" mode="item"/>
    </xsl:variable>
    <xsl:for-each select="exsl:node-set($entries)/item">
      <xsl:sort select="not(@href = 'index.html')"/>
      <xsl:sort select="number(@order) != number(@order)"/>
      <xsl:sort select="@order" data-type="number"/>
      <xsl:sort select="boolean(item)"/>
      <xsl:sort select="@name" lang="en"/>
      <item>
        <xsl:copy-of select="@label | @href | item"/>
      </item>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="page" mode="item">
    <xsl:variable name="page" select="."/>
    <xsl:for-each select="$listed[not(key('listed', str:decode-uri($page/@href)))]">
      <item label="{$page/@label | $page[not(@label)]/@title}" href="{$page/@href}" name="{$page/@name}"
            order="{substring-before($page/@name, '-')}">
        <xsl:copy-of select="$page/@order"/>
      </item>
    </xsl:for-each>
  </xsl:template>

  <!-- A folder takes its label, address and order from its index page. -->
  <xsl:template match="folder" mode="item">
    <xsl:variable name="path" select="@path"/>
    <xsl:variable name="entries">
      <xsl:apply-templates select="." mode="contents"/>
    </xsl:variable>
    <xsl:variable name="own">
      <xsl:for-each select="$pages">
        <xsl:apply-templates select="key('page', str:decode-uri(concat($path, 'index.html')))[not(@hidden)]" mode="item"/>
      </xsl:for-each>
    </xsl:variable>
    <xsl:variable name="index" select="exsl:node-set($own)/item"/>
    <xsl:variable name="number" select="substring-before(@name, '-')"/>
    <xsl:variable name="skip" select="(number($number) = number($number)) * (string-length($number) + 1)"/>
    <xsl:variable name="words" select="translate(substring(@name, $skip + 1), '-_', '  ')"/>
    <xsl:variable name="initial" select="translate(substring($words, 1, 1), 'abcdefghijklmnopqrstuvwxyz', 'ABCDEFGHIJKLMNOPQRSTUVWXYZ')"/>
    <xsl:if test="$index or exsl:node-set($entries)/item">
      <item label="{$initial}{substring($words, 2)}" name="{@name}" order="{$number}">
        <xsl:copy-of select="$index/@label[. != 'index' and . != 'README'] | $index/@href | $index/@order[. != '']"/>
        <xsl:copy-of select="$entries"/>
      </item>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>

<!-- The changes, release notes and to-do list of status.xml, or of a file with only one of them, as documents. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:str="http://exslt.org/strings"
                xmlns:set="http://exslt.org/sets" exclude-result-prefixes="str set">
  <!-- changes, releaseNotes or todo. -->
  <xsl:param name="kind" select="'changes'"/>
  <!-- One release, or current for the first. -->
  <xsl:param name="version"/>
  <xsl:param name="bugtracking-url"/>
  <xsl:param name="sort" select="'type'"/>
  <xsl:param name="committers" select="'true'"/>
  <xsl:param name="contributors" select="'true'"/>

  <xsl:key name="person" match="developers/person | devs/person" use="@id"/>
  <xsl:key name="context" match="contexts/context" use="@id"/>
  <xsl:key name="alike" match="release/action" use="concat(generate-id(..), ' ', @context)"/>

  <xsl:template match="/status">
    <xsl:apply-templates select="todo[$kind = 'todo'] | changes[$kind != 'todo']" mode="status"/>
  </xsl:template>

  <xsl:template match="/changes | /todo">
    <xsl:apply-templates select="." mode="status"/>
  </xsl:template>

  <xsl:template match="changes" mode="status">
    <xsl:variable name="is-notes" select="$kind = 'releaseNotes'"/>
    <xsl:variable name="releases" select="release[not($version) or @version = $version or ($version = 'current' and position() = 1)]"/>
    <xsl:variable name="suffix" select="substring(concat('_', $version), 1 div boolean($version))"/>
    <xsl:variable name="people" select="/*/developers/person | devs/person"/>
    <document>
      <header>
        <title>
          <xsl:choose>
            <xsl:when test="$is-notes">Release notes</xsl:when>
            <xsl:when test="(@title | title)[normalize-space()]"><xsl:value-of select="@title | title"/></xsl:when>
            <xsl:otherwise>History of Changes</xsl:otherwise>
          </xsl:choose>
          <xsl:if test="$version"><xsl:value-of select="concat(' ', $releases/@version)"/></xsl:if>
        </title>
      </header>
      <body>
        <p id="introduction">
          <xsl:choose>
            <xsl:when test="$is-notes">These are the main changes. See also <link href="changes{$suffix}.html">all of them</link>.</xsl:when>
            <xsl:otherwise>Follow these changes with the <link href="changes{$suffix}.rss">RSS feed</link>.</xsl:otherwise>
          </xsl:choose>
        </p>
        <xsl:apply-templates select="introduction/node() | $releases"/>
        <xsl:if test="$committers = 'true' and $people and not($is-notes)">
          <section id="all-committers">
            <title>Committers</title>
            <ul>
              <xsl:for-each select="$people">
                <li><xsl:value-of select="concat(@name, ' (', @id, ')')"/></li>
              </xsl:for-each>
            </ul>
          </section>
        </xsl:if>
      </body>
    </document>
  </xsl:template>

  <xsl:template match="changes/release">
    <xsl:variable name="is-notes" select="$kind = 'releaseNotes'"/>
    <xsl:apply-templates select="notes[$is-notes]/node()"/>
    <section id="version_{@version}">
      <title>
        <xsl:value-of select="concat('Version ', @version)"/>
        <xsl:if test="@date != ''"><xsl:value-of select="concat(' (', @date, ')')"/></xsl:if>
      </title>
      <xsl:apply-templates select="introduction/node()"/>
      <xsl:for-each select="action[generate-id() = generate-id(key('alike', concat(generate-id(..), ' ', @context)))]">
        <xsl:sort select="@context"/>
        <xsl:call-template name="changes-in-context">
          <xsl:with-param name="actions"
                          select="key('alike', concat(generate-id(..), ' ', @context))[not($is-notes) or @importance = 'high']"/>
        </xsl:call-template>
      </xsl:for-each>
      <xsl:if test="$contributors = 'true' and not($is-notes)">
        <p id="contributors_{@version}" class="change-note">
          <xsl:for-each select="set:distinct(action/@dev | action/@due-to)[. != '']">
            <xsl:value-of select="substring('Contributors: , ', 1 + 14 * (position() > 1), 14)"/>
            <xsl:value-of select="key('person', .)/@name | self::node()[not(key('person', .))]"/>
          </xsl:for-each>
        </p>
      </xsl:if>
    </section>
  </xsl:template>

  <xsl:template name="changes-in-context">
    <xsl:param name="actions"/>
    <xsl:variable name="title" select="key('context', @context)/@title | @context[not(key('context', .))]"/>
    <xsl:variable name="list">
      <ul>
        <xsl:apply-templates select="$actions">
          <xsl:sort select="@type[contains($sort, 'type')]"/>
        </xsl:apply-templates>
      </ul>
    </xsl:variable>
    <xsl:choose>
      <xsl:when test="not($actions)"/>
      <xsl:when test="$title != ''">
        <section>
          <xsl:if test="$kind != 'releaseNotes'">
            <xsl:attribute name="id"><xsl:value-of select="concat(@context, '_', ../@version)"/></xsl:attribute>
          </xsl:if>
          <title><xsl:value-of select="$title"/></title>
          <xsl:copy-of select="$list"/>
        </section>
      </xsl:when>
      <xsl:otherwise><xsl:copy-of select="$list"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="release/action">
    <li>
      <xsl:copy-of select="@id"/>
      <xsl:for-each select="@type">
        <strong class="change-type {.}"><xsl:value-of select="."/></strong>
      </xsl:for-each>
      <xsl:text> </xsl:text>
      <xsl:apply-templates/>
      <xsl:text> </xsl:text>
      <span class="change-note">
        <xsl:if test="@dev != ''"><xsl:value-of select="concat('Committed by ', @dev, '. ')"/></xsl:if>
        <xsl:choose>
          <xsl:when test="@due-to != '' and @due-to-email != ''">Thanks to <link href="mailto:{@due-to-email}"><xsl:value-of select="@due-to"/></link>. </xsl:when>
          <xsl:when test="@due-to != ''">Thanks to <xsl:value-of select="@due-to"/>. </xsl:when>
        </xsl:choose>
        <xsl:for-each select="str:tokenize(@fixes-bug, ', &#9;&#10;')">
          <xsl:if test="position() = 1">Fixes </xsl:if>
          <xsl:choose>
            <xsl:when test="$bugtracking-url"><link href="{$bugtracking-url}{.}"><xsl:value-of select="."/></link></xsl:when>
            <xsl:otherwise><xsl:value-of select="."/></xsl:otherwise>
          </xsl:choose>
          <xsl:value-of select="substring(', .', 1 + 2 * (position() = last()), 2)"/>
        </xsl:for-each>
      </span>
    </li>
  </xsl:template>

  <xsl:template match="todo" mode="status">
    <document>
      <header>
        <title>
          <xsl:value-of select="@title | title"/>
          <xsl:if test="not((@title | title)[normalize-space()])">Todo List</xsl:if>
        </title>
      </header>
      <body>
        <xsl:apply-templates select="node()[not(self::title or self::devs)]"/>
      </body>
    </document>
  </xsl:template>

  <xsl:template match="todo/actions">
    <section>
      <title><xsl:value-of select="@priority"/></title>
      <ul>
        <xsl:for-each select="action">
          <li>
            <xsl:if test="@context != ''">
              <strong><xsl:value-of select="concat(@context, ':')"/></strong>
            </xsl:if>
            <xsl:text> </xsl:text>
            <xsl:apply-templates/>
            <xsl:if test="@dev != ''"><xsl:value-of select="concat(' (', @dev, ')')"/></xsl:if>
          </li>
        </xsl:for-each>
      </ul>
    </section>
  </xsl:template>
</xsl:stylesheet>

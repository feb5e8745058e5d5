<!-- A how-to as a document, with a section for each of its parts. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:cocoon:forrest"
                exclude-result-prefixes="f">
  <xsl:template match="/howto">
    <document>
      <xsl:apply-templates select="header"/>
      <body>
        <xsl:apply-templates select="*[not(self::header)]" mode="howto"/>
      </body>
    </document>
  </xsl:template>

  <xsl:template match="*" mode="howto">
    <xsl:apply-templates select="."/>
  </xsl:template>

  <xsl:template mode="howto"
                match="audience | purpose | prerequisites | steps | extension | tips | references | feedback | faqs | faqsection | part">
    <xsl:variable name="title" select="(title | @title)[normalize-space()]"/>
    <section id="{f:xalan-id(.)}">
      <xsl:for-each select="@id | @title[not(../@id)]">
        <xsl:attribute name="id"><xsl:value-of select="translate(., ' ', '-')"/></xsl:attribute>
      </xsl:for-each>
      <title>
        <xsl:if test="self::faqsection or self::part">
          <xsl:number level="multiple" count="faqsection | part" format="1.1 "/>
        </xsl:if>
        <xsl:value-of select="$title"/>
        <xsl:if test="not($title)">
          <xsl:value-of select="concat(translate(substring(name(), 1, 1), 'apsetrf', 'APSETRF'), substring(name(), 2))"/>
        </xsl:if>
      </title>
      <xsl:apply-templates select="node()[not(self::title)]" mode="howto"/>
    </section>
  </xsl:template>

  <!-- Its anchor comes from this very title, whatever id it has. Its own id is kept beside that. -->
  <xsl:template match="faq" mode="howto">
    <section>
      <title>
        <xsl:if test="parent::faqsection or parent::part">
          <xsl:number level="multiple" count="faqsection | part" format="1.1."/>
        </xsl:if>
        <xsl:number format="1 "/>
        <xsl:value-of select="normalize-space(question)"/>
      </title>
      <xsl:for-each select="@id">
        <anchor id="{.}"/>
      </xsl:for-each>
      <xsl:apply-templates select="answer" mode="faq"/>
    </section>
  </xsl:template>
</xsl:stylesheet>

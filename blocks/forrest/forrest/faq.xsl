<!-- A FAQ as a document, with a numbered section for each part and question. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:cocoon:forrest"
                exclude-result-prefixes="f">
  <!-- Forrest numbers the nodes of a FAQ 2.0 after it has turned the title into an attribute. -->
  <xsl:variable name="faq-shift"
                select="count(/faqs[not(@title)]/title) - count(/faqs/title/descendant-or-self::node() | /faqs/title/@*)
                        - count(/faqs/title[preceding-sibling::node()[1][self::text()]]/following-sibling::node()[1][self::text()])"/>

  <xsl:template match="/faqs">
    <document>
      <header>
        <title>
          <xsl:value-of select="@title | title"/>
          <xsl:if test="not(@title | title)">Frequently asked questions</xsl:if>
        </title>
        <xsl:copy-of select="authors"/>
      </header>
      <body>
        <!-- Older versions of Forrest put the questions in a section of this name. -->
        <anchor id="Questions"/>
        <xsl:apply-templates select="faq | part | faqsection" mode="faq"/>
      </body>
    </document>
  </xsl:template>

  <xsl:template match="*" mode="faq">
    <section id="{concat(substring('faqpart', 1 + 3 * not(self::faq), 3 + not(self::faq)), '-', f:xalan-id(., $faq-shift))}">
      <xsl:copy-of select="@id"/>
      <title>
        <xsl:number level="multiple" count="faq | part | faqsection" format="1.1. "/>
        <xsl:apply-templates select="(title | question)/node()"/>
      </title>
      <xsl:apply-templates select="answer" mode="faq"/>
      <xsl:apply-templates select="faq | part | faqsection" mode="faq"/>
    </section>
  </xsl:template>

  <xsl:template match="answer" mode="faq">
    <xsl:for-each select="@id">
      <anchor id="{.}"/>
    </xsl:for-each>
    <xsl:choose>
      <xsl:when test="p or not(text()[normalize-space()])"><xsl:apply-templates/></xsl:when>
      <xsl:otherwise><p><xsl:apply-templates/></p></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="elaboration">
    <xsl:apply-templates/>
  </xsl:template>
</xsl:stylesheet>

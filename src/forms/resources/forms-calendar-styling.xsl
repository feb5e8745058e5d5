<?xml version="1.0" encoding="UTF-8"?>
<!-- Empty, for sites that include it: a date has the browser's own calendar. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:fi="http://apache.org/cocoon/forms/1.0#instance" exclude-result-prefixes="fi">
</xsl:stylesheet>

<!-- It has the role, the settings and the files of paper, but a palette of its own. -->
<block xmlns="urn:cocoon:block" extends="../paper"/>

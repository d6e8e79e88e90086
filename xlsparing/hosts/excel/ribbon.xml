<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="xlsparingTab" label="xlsparing">
        <group id="xlsparingWorkbooks" label="Workbooks">
          <menu id="new" label="New" size="large" imageMso="FileNew"
                supertip="Make a template, filled with a worked example."/>
          <menu id="import" label="Import" size="large" imageMso="ImportExcel"
                supertip="Make a template, filled from your own files."/>
          <menu id="sheet" label="Import this sheet" size="large" imageMso="TableInsert"
                supertip="Make a template, filled from the sheet in front."/>
          <button id="refresh" tag="refresh" label="Refresh" size="large" imageMso="RefreshAll"
                  onAction="XlsparingRibbon"
                  supertip="Read a newer file into this workbook. Your settings and own columns stay."/>
          <button id="clear" tag="clear" label="Clear example" size="large" imageMso="Clear"
                  onAction="XlsparingRibbon"
                  supertip="Take the example's rows and settings out of this workbook."/>
          <button id="scenarios" tag="scenarios" label="Scenarios" size="large" imageMso="WhatIfAnalysisMenu"
                  onAction="XlsparingRibbon"
                  supertip="Add a sheet on which to list what-ifs. Run then puts them side by side."/>
          <button id="export" tag="export" label="Export results" size="large" imageMso="ExportExcel"
                  onAction="XlsparingRibbon"
                  supertip="Save the results alone, as values, with none of your input sheets."/>
          <button id="share" tag="share" label="Share" size="large" imageMso="FileSendAsAttachment"
                  onAction="XlsparingRibbon"
                  supertip="Save a copy that needs neither macros nor the add-in."/>
        </group>
        <group id="xlsparingStudy" label="Study">
          <button id="run" tag="run" label="Run" size="large" imageMso="MacroPlay"
                  onAction="XlsparingRibbon"
                  supertip="Solve this workbook's study, and write its result sheets."/>
          <button id="simulate" tag="simulate" label="Simulate" size="large" imageMso="CalculateNow"
                  onAction="XlsparingRibbon"
                  supertip="Run, and check the result against a simulation."/>
        </group>
        <group id="xlsparingSupport" label="Support">
          <button id="explain" tag="explain" label="Explain" size="large" imageMso="ErrorChecking"
                  onAction="XlsparingRibbon"
                  supertip="Say why the selected cell is an error, or why a row of the plan has its quantity."/>
          <button id="selftest" tag="selftest" label="Self-test" size="large" imageMso="AcceptInvitation"
                  onAction="XlsparingRibbon"
                  supertip="Check every function and a button against known values."/>
          <button id="help" tag="help" label="Help" size="large" imageMso="Help"
                  onAction="XlsparingRibbon"
                  supertip="List the studies, the functions and their arguments."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>

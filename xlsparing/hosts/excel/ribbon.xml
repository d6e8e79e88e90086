<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui">
  <ribbon>
    <tabs>
      <tab id="xlsparingTab" label="xlsparing">
        <group id="xlsparingData" label="Start">
          <menu id="new" label="New" keytip="N" size="large" imageMso="FileNew"
                supertip="Make a workbook for a job, filled with a worked example."/>
          <button id="import" tag="import" label="Import…" keytip="I" size="large"
                  imageMso="ImportExcel" onAction="XlsparingRibbon"
                  supertip="Choose your files, say what you want to do, and get the workbook for that job."/>
          <button id="refresh" tag="refresh" label="Refresh…" keytip="F" size="large"
                  imageMso="RefreshAll" onAction="XlsparingRibbon"
                  supertip="Read a newer file into this workbook. Your settings and own columns stay."/>
        </group>
        <group id="xlsparingStudy" label="Plan">
          <button id="run" tag="run" label="Run" keytip="R" size="large"
                  imageMso="MacroPlay" onAction="XlsparingRibbon"
                  supertip="Solve this workbook's study, and write its result sheets."/>
          <button id="explain" tag="explain" label="Explain" keytip="E" size="large"
                  imageMso="ErrorChecking" onAction="XlsparingRibbon"
                  supertip="Say why the selected cell is an error, or explain the selected row of a list."/>
          <menu id="whatIfMenu" label="What if" keytip="W" size="large" imageMso="WhatIfAnalysisMenu"
                supertip="Try other settings, a simulation, or another job.">
            <button id="scenarios" tag="scenarios" label="Scenarios" keytip="S"
                    imageMso="WhatIfAnalysisMenu" onAction="XlsparingRibbon"
                    supertip="Add a sheet on which to list what-ifs. Run then puts them side by side."/>
            <button id="simulate" tag="simulate" label="Simulate" keytip="M"
                    imageMso="CalculateNow" onAction="XlsparingRibbon"
                    supertip="Run, and check the result against a simulation."/>
            <button id="another" tag="another" label="Another question…" keytip="A"
                    imageMso="FileNew" onAction="XlsparingRibbon"
                    supertip="Make a workbook for another job from this one's parts, mapping and fleet."/>
          </menu>
        </group>
        <group id="xlsparingSupport" label="More">
          <menu id="sendMenu" label="Send" keytip="S" size="large" imageMso="FileSendAsAttachment"
                supertip="Save a file for other people.">
            <button id="pdf" tag="pdf" label="PDF for finance…" keytip="F"
                    imageMso="FileSaveAsPdfOrXps" onAction="XlsparingRibbon"
                    supertip="Save the management pages alone, as a PDF."/>
            <button id="purchasing" tag="purchasing" label="File for purchasing…" keytip="P"
                    imageMso="ExportTextFile" onAction="XlsparingRibbon"
                    supertip="Save what to order as one plain table, in an .xlsx or a .csv."/>
            <button id="export" tag="export" label="Export results…" keytip="E"
                    imageMso="ExportExcel" onAction="XlsparingRibbon"
                    supertip="Save the results alone, as values, with none of your input sheets."/>
            <button id="share" tag="share" label="Share…" keytip="S"
                    imageMso="FileSendAsAttachment" onAction="XlsparingRibbon"
                    supertip="Save a copy that needs neither macros nor the add-in."/>
          </menu>
          <menu id="workbookMenu" label="Workbook" keytip="B" size="large" imageMso="TableInsert"
                supertip="Work on this workbook's sheets.">
            <button id="showall" tag="showall" label="Show all sheets" keytip="S"
                    imageMso="WindowUnhide" onAction="XlsparingRibbon"
                    supertip="Show the working sheets that a run has hidden."/>
            <button id="clear" tag="clear" label="Clear example" keytip="C"
                    imageMso="Clear" onAction="XlsparingRibbon"
                    supertip="Take the example's rows and settings out of this workbook."/>
            <button id="sheet" tag="sheet" label="Import this sheet…" keytip="I"
                    imageMso="TableInsert" onAction="XlsparingRibbon"
                    supertip="The same as Import, from the sheet in front."/>
          </menu>
          <menu id="helpMenu" label="Help" keytip="H" size="large" imageMso="Help"
                supertip="Read about the commands, or test the installation.">
            <button id="help" tag="help" label="Help" keytip="H"
                    imageMso="Help" onAction="XlsparingRibbon"
                    supertip="List the commands, the jobs, the functions and their arguments."/>
            <button id="selftest" tag="selftest" label="Self-test" keytip="S"
                    imageMso="AcceptInvitation" onAction="XlsparingRibbon"
                    supertip="Check every function and a button against known values."/>
          </menu>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>

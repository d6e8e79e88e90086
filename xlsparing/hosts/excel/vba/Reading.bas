' Reads a workbook in whole ranges. cells.py takes it from there.
Option Explicit
Option Private Module

' The request, and after it for each sheet: its name, whether it is protected, its values from A1
' on, and where it shows dates and times or holds formulas.
Public Function WithSheets(ByVal request As Variant, ByVal source As Workbook) As Variant
    Dim sheet As Worksheet, area As Range, i As Long
    i = UBound(request)
    ReDim Preserve request(0 To i + 4 * source.Worksheets.Count)
    For Each sheet In source.Worksheets
        Set area = WithoutBlankEnds(sheet.Range(sheet.Cells(1, 1), sheet.UsedRange))
        request(i + 1) = sheet.Name
        request(i + 2) = sheet.ProtectContents Or sheet.ProtectDrawingObjects
        request(i + 3) = area.Value2
        request(i + 4) = TimeFormats(area) & FormulaAreas(area)
        i = i + 4
    Next sheet
    WithSheets = request
End Function

' One stray format can stretch UsedRange to the sheet's edge, which is more than memory holds.
' Empty halves are dropped, so what is left is under twice as tall and wide as the values.
Private Function WithoutBlankEnds(ByVal area As Range) As Range
    Dim tall As Long, wide As Long
    tall = area.Rows.Count
    wide = area.Columns.Count
    Do While tall > 1
        If WorksheetFunction.CountA(area.Cells(tall \ 2 + 1, 1).Resize(tall - tall \ 2, wide)) > 0 Then Exit Do
        tall = tall \ 2
    Loop
    Do While wide > 1
        If WorksheetFunction.CountA(area.Cells(1, wide \ 2 + 1).Resize(tall, wide - wide \ 2)) > 0 Then Exit Do
        wide = wide \ 2
    Loop
    Set WithoutBlankEnds = area.Resize(tall, wide)
End Function

' A line for each rectangle whose format may be of a date or a time. NumberFormat is Null for a
' range of several formats, which is then halved.
Private Function TimeFormats(ByVal area As Range) As String
    Dim code As Variant, tall As Long, wide As Long
    code = area.NumberFormat
    tall = area.Rows.Count
    wide = area.Columns.Count
    If Not IsNull(code) Then
        If code Like "*[dhmsy]*" Then TimeFormats = Join(Array(area.Row, area.Column, tall, wide, code), " ") & vbLf
    ElseIf wide > 1 Then
        TimeFormats = TimeFormats(area.Resize(tall, wide \ 2)) & TimeFormats(area.Cells(1, wide \ 2 + 1).Resize(tall, wide - wide \ 2))
    ElseIf tall > 1 Then
        TimeFormats = TimeFormats(area.Resize(tall \ 2, 1)) & TimeFormats(area.Cells(tall \ 2 + 1, 1).Resize(tall - tall \ 2, 1))
    End If
End Function

' A line for each rectangle of formulas, which begins with "=". HasFormula is Null for a mixture.
Private Function FormulaAreas(ByVal area As Range) As String
    Dim every As Variant, tall As Long, wide As Long
    every = area.HasFormula
    tall = area.Rows.Count
    wide = area.Columns.Count
    If Not IsNull(every) Then
        If every Then FormulaAreas = Join(Array("=", area.Row, area.Column, tall, wide), " ") & vbLf
    ElseIf wide > 1 Then
        FormulaAreas = FormulaAreas(area.Resize(tall, wide \ 2)) & FormulaAreas(area.Cells(1, wide \ 2 + 1).Resize(tall, wide - wide \ 2))
    ElseIf tall > 1 Then
        FormulaAreas = FormulaAreas(area.Resize(tall \ 2, 1)) & FormulaAreas(area.Cells(tall \ 2 + 1, 1).Resize(tall - tall \ 2, 1))
    End If
End Function

' Reads a workbook in whole ranges. cells.py takes it from there.
Option Explicit
Option Private Module

' The request, and after it for each sheet: its name, whether it is protected, its values from A1
' on, and lines of details. These say where it shows dates and times or holds formulas. If `wanted`
' says so, they also give its "marks", which are comments and colours, and its "tables".
Public Function WithSheets(ByVal request As Variant, ByVal source As Workbook, Optional ByVal wanted As String) As Variant
    Dim sheet As Worksheet, area As Range, i As Long
    i = UBound(request)
    ReDim Preserve request(0 To i + 4 * source.Worksheets.Count)
    For Each sheet In source.Worksheets
        Set area = WithoutBlankEnds(sheet.Range(sheet.Cells(1, 1), sheet.UsedRange))
        request(i + 1) = sheet.Name
        request(i + 2) = sheet.ProtectContents Or sheet.ProtectDrawingObjects
        request(i + 3) = area.Value2
        request(i + 4) = Rectangles(area, "format") & Rectangles(area, "formulas")
        If InStr(wanted, "marks") > 0 Then request(i + 4) = request(i + 4) & Marks(area)
        If InStr(wanted, "tables") > 0 Then request(i + 4) = request(i + 4) & Tables(area)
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

' A line for each rectangle that is alike in one respect: the respect, the place, and the value.
' A range that is not alike throughout is halved.
Private Function Rectangles(ByVal area As Range, ByVal respect As String) As String
    Dim value As Variant, tall As Long, wide As Long
    value = ValueThroughout(area, respect)
    tall = area.Rows.Count
    wide = area.Columns.Count
    If Not IsNull(value) Then
        If Len(value) > 0 Then Rectangles = Detail(respect, area, value)
    ElseIf wide > 1 Then
        Rectangles = Rectangles(area.Resize(tall, wide \ 2), respect) & Rectangles(area.Cells(1, wide \ 2 + 1).Resize(tall, wide - wide \ 2), respect)
    ElseIf tall > 1 Then
        Rectangles = Rectangles(area.Resize(tall \ 2, 1), respect) & Rectangles(area.Cells(tall \ 2 + 1, 1).Resize(tall - tall \ 2, 1), respect)
    End If
End Function

' Null for a mixture, and "" for what is not worth a line.
Private Function ValueThroughout(ByVal area As Range, ByVal respect As String) As Variant
    Dim value As Variant
    Select Case respect
        Case "format"
            value = area.NumberFormat
            If Not IsNull(value) Then value = IIf(value Like "*[dhmsy]*", value, "")
        Case "formulas"
            value = area.HasFormula
            If Not IsNull(value) Then value = IIf(value, "=", "")
        Case "fill" ' Here a mixture is 0, which is also black.
            value = area.Interior.Color
            If value = 0 And area.Rows.Count + area.Columns.Count > 2 Then value = Null
        Case "colour"
            value = area.Font.Color
    End Select
    ValueThroughout = value
End Function

Private Function Detail(ByVal kind As String, ByVal area As Range, ByVal text As String) As String
    text = Replace(Replace(text, "\", "\\"), vbLf, "\n")
    Detail = Join(Array(kind, area.Row, area.Column, area.Rows.Count, area.Columns.Count, text), " ") & vbLf
End Function

' A result sheet has nothing of the planner's that is kept.
Private Function Marks(ByVal area As Range) As String
    Dim note As Variant, byline As Variant
    byline = area.Cells(2, 1).Value2
    If VarType(byline) = vbString Then
        If byline Like "Made by xlsparing*" Then Exit Function
    End If
    Marks = Rectangles(area, "fill") & Rectangles(area, "colour")
    For Each note In area.Worksheet.Comments
        Marks = Marks & Detail("comment", note.Parent, note.Text)
    Next note
    Marks = Marks & Threads(area.Worksheet)
End Function

' The sheet is an Object so that this compiles in an Excel that has no threaded comments.
Private Function Threads(ByVal sheet As Object) As String
    Dim found As Object, thread As Variant, reply As Variant, text As String
    On Error Resume Next
    Set found = sheet.CommentsThreaded
    On Error GoTo 0
    If found Is Nothing Then Exit Function
    For Each thread In found
        text = thread.Author.Name & ": " & thread.Text
        For Each reply In thread.Replies
            text = text & vbLf & reply.Author.Name & ": " & reply.Text
        Next reply
        Threads = Threads & Detail("comment", thread.Parent, text)
    Next thread
End Function

' The sheet's tables, and its formulas that name any table. Defined names go with the first sheet.
Private Function Tables(ByVal area As Range) As String
    Dim table As ListObject, sheet As Worksheet, defined As Name
    For Each table In area.Worksheet.ListObjects
        Tables = Tables & Detail(IIf(table.ShowTotals, "totalled", "table"), table.Range, table.Name)
    Next table
    For Each sheet In area.Worksheet.Parent.Worksheets
        For Each table In sheet.ListObjects
            Tables = Tables & FormulasNaming(area, table.Name)
            If area.Worksheet Is sheet.Parent.Worksheets(1) Then
                For Each defined In sheet.Parent.Names
                    If InStr(1, defined.RefersTo, table.Name, vbTextCompare) > 0 Then Tables = Tables & Detail("name", area, defined.Name & defined.RefersTo)
                Next defined
            End If
        Next table
    Next sheet
End Function

' Of a column of like formulas, the first is enough.
Private Function FormulasNaming(ByVal area As Range, ByVal tableName As String) As String
    Dim formulas As Variant, r As Long, c As Long, last As String
    If Not IsNull(area.HasFormula) Then
        If Not area.HasFormula Then Exit Function
    End If
    formulas = area.Resize(area.Rows.Count, area.Columns.Count + 1).Formula ' Never a single value.
    For c = 1 To UBound(formulas, 2)
        For r = 1 To UBound(formulas, 1)
            If InStr(1, formulas(r, c), tableName, vbTextCompare) > 0 And formulas(r, c) <> last Then
                last = formulas(r, c)
                If area.Cells(r, c).HasFormula Then FormulasNaming = FormulasNaming & Detail("uses", area.Cells(r, c), last)
            End If
        Next r
    Next c
End Function

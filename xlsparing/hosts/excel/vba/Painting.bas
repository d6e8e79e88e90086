' Changes a workbook whole or not at all. steps.py makes the steps.
' Each sheet is copied before it is cleared. What cannot be undone waits until all is drawn.
Option Explicit
Option Private Module

Private book As Workbook
' For each page: its sheet, its copy (Nothing if it is new), its number of old charts, its filter's range,
' and whether it was cleared.
Private originals As Collection

' Raises an error if nothing could be changed. Returns a note of what could not be finished.
Public Function Paint(ByVal target As Workbook) As String
    Dim before As Variant, shown As Object, problem As String, touches As Collection
    Set book = target
    Set shown = book.ActiveSheet
    Set originals = New Collection
    before = Array(Application.Calculation, Application.EnableEvents, Application.DisplayAlerts, _
        Application.ScreenUpdating, Application.CopyObjectsWithCells, Application.ReferenceStyle)
    Application.EnableCancelKey = xlDisabled
    On Error GoTo Failed
    SetExcel Array(xlCalculationManual, False, False, False, False, xlA1)
    Set touches = DrawPages()
    On Error Resume Next
    DiscardOriginals
    If Err.Number <> 0 Then Paint = vbLf & vbLf & "Excel could not clear away the last run: " & Err.Description
    Paint = Paint & FinishPages(touches)
    GoTo Done
Failed:
    problem = "Excel could not write the results: " & Err.Description & vbLf & vbLf
    Resume Undo
Undo:
    On Error Resume Next
    RestoreOriginals
    If Err.Number = 0 Then
        problem = problem & "The workbook is as it was. Try again, and if this happens again, press Self-test."
    Else
        problem = problem & "The last run could not be put back either. Your inputs are untouched. Run it again."
    End If
    shown.Activate
Done:
    SetExcel before
    Application.EnableCancelKey = xlErrorHandler
    Set originals = Nothing
    Set book = Nothing
    On Error GoTo 0
    If Len(problem) > 0 Then Err.Raise vbObjectError + 6, , problem
End Function

' The numbers stand whatever fails here. The first failure of each kind of step is noted.
Private Function FinishPages(ByVal touches As Collection) As String
    Dim touch As Variant, notes As String
    On Error Resume Next
    For Each touch In touches
        Err.Clear
        Finish book.Worksheets(touch(1)), touch
        If Err.Number <> 0 Then
            If InStr(notes, " (" & touch(0) & "): ") = 0 Then notes = notes & vbLf & touch(1) & " (" & touch(0) & "): " & Err.Description
            HoldPrinter False
        End If
    Next touch
    If Len(notes) > 0 Then FinishPages = vbLf & vbLf & "The numbers are complete, but Excel could not finish these:" & notes
End Function

Private Sub SetExcel(ByVal settings As Variant)
    On Error Resume Next ' One setting that Excel refuses must not hold back the others.
    Application.Calculation = settings(0)
    Application.EnableEvents = settings(1)
    Application.DisplayAlerts = settings(2)
    Application.ScreenUpdating = settings(3)
    Application.CopyObjectsWithCells = settings(4)
    Application.ReferenceStyle = settings(5)
End Sub

Private Function DrawPages() As Collection
    Dim order As Variant, touches As Collection
    Set touches = New Collection
    Do
        order = NextItem()
        Select Case order(0)
            Case "painted": Exit Do
            Case "status": Application.StatusBar = order(1)
            Case "sheet", "keep": PrepareSheet order(1), order(0) = "sheet"
            Case "chart", "series", "axis", "title": touches.Add order
            Case "view", "name", "filter", "print", "scale", "hide", "remove", "show": touches.Add order
            Case Else: Draw book.Worksheets(order(1)), order
        End Select
    Loop
    Set DrawPages = touches
End Function

' Cleared and not replaced, so that formulas which point at the sheet still do. A sheet that is
' only to be patched is copied too, but not cleared.
Private Sub PrepareSheet(ByVal sheetName As String, ByVal clearing As Boolean)
    Dim sheet As Worksheet, copied As Worksheet, filtered As String
    On Error Resume Next
    Set sheet = book.Worksheets(sheetName)
    On Error GoTo 0
    Set copied = book.Worksheets.Add(After:=book.Sheets(book.Sheets.Count), Count:=1)
    originals.Add Array(copied, Nothing, 0, "", False)
    If sheet Is Nothing Then
        copied.Name = sheetName
        Exit Sub
    End If
    If sheet.AutoFilterMode Then filtered = sheet.AutoFilter.Range.Address
    If sheet.FilterMode Then sheet.ShowAllData ' Copy would leave out the rows that a filter hides.
    sheet.Cells.Copy copied.Cells(1, 1)
    originals.Add Array(sheet, copied, sheet.ChartObjects.Count, filtered, clearing), Before:=1
    If clearing Then Wipe sheet
End Sub

Private Sub Wipe(ByVal sheet As Worksheet)
    Dim used As Range
    Set used = sheet.UsedRange.EntireRow
    sheet.AutoFilterMode = False
    sheet.Cells.FormatConditions.Delete
    sheet.Cells.Validation.Delete
    sheet.Cells.Clear
    used.AutoFit
    sheet.Columns.ColumnWidth = sheet.StandardWidth
End Sub

' Sheets that have a copy come first in the list, so each copy is used before it is deleted.
Private Sub RestoreOriginals()
    Dim original As Variant, sheet As Worksheet
    For Each original In originals
        Set sheet = original(0)
        If original(1) Is Nothing Then
            sheet.Delete
        Else
            Wipe sheet
            original(1).Cells.Copy sheet.Cells(1, 1)
            If Len(original(3)) > 0 Then AddFilter sheet.Range(original(3))
        End If
    Next original
End Sub

Private Sub DiscardOriginals()
    Dim original As Variant, i As Long
    For Each original In originals
        For i = 1 To IIf(original(4), original(2), 0)
            original(0).ChartObjects(1).Delete
        Next i
        If Not original(1) Is Nothing Then original(1).Delete
    Next original
End Sub

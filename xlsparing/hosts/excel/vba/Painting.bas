' Changes a workbook whole or not at all. steps.py makes the steps.
' Each sheet is copied before it is cleared. What cannot be undone waits until all is drawn.
Option Explicit
Option Private Module

Private book As Workbook
' For each page: its sheet, its copy (Nothing if it is new), its number of old charts, its filter's range,
' and whether it was cleared.
Private originals As Collection
' The name of each sheet that has been changed so far, between slashes, which no name can hold.
Private touched As String

' Raises an error if nothing could be changed. Returns a note of what could not be finished.
Public Function Paint(ByVal target As Workbook) As String
    Dim before As Variant, shown As Object, problem As String, touches As Collection
    Set book = target
    Set shown = book.ActiveSheet
    Set originals = New Collection
    touched = "/"
    before = Array(Application.Calculation, Application.EnableEvents, Application.DisplayAlerts, _
        Application.ScreenUpdating, Application.CopyObjectsWithCells, Application.ReferenceStyle)
    Application.EnableCancelKey = xlDisabled
    On Error GoTo Failed
    SetExcel Array(xlCalculationManual, False, False, False, False, xlA1)
    Set touches = DrawPages()
    On Error Resume Next
    DiscardOriginals
    If Err.Number <> 0 Then Paint = vbLf & vbLf & "Excel could not clear away the last run: " & Err.Description
    shown.Activate ' Adding the copies has moved the planner to the last sheet.
    Paint = Paint & FinishPages(touches)
    GoTo Done
Failed:
    problem = "Excel could not write the results: " & Err.Description & vbLf & vbLf
    Resume Undo
Undo:
    On Error Resume Next
    problem = problem & RestoreOriginals()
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
    Dim order As Variant, notes As String
    On Error Resume Next
    For Each order In touches
        Err.Clear
        Finish book.Worksheets(order(1)), order
        If Err.Number <> 0 Then
            If InStr(notes, " (" & order(0) & "): ") = 0 Then notes = notes & vbLf & order(1) & " (" & order(0) & "): " & Err.Description
            HoldPrinter False
        End If
    Next order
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
            Case "view", "name", "filter", "print", "scale", "totals", "hide", "unhide", "remove", "show": touches.Add order
            Case Else
                Touch order(1)
                Draw book.Worksheets(order(1)), order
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
    If Not clearing Then Exit Sub
    Touch sheetName
    Wipe sheet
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

' Says how it went. A copy is deleted only once its sheet is known to be as it was.
Private Function RestoreOriginals() As String
    Dim original As Variant, kept As String, lost As String
    On Error Resume Next
    kept = "/"
    For Each original In originals ' Sheets that have a copy come first in the list.
        Err.Clear
        If original(1) Is Nothing Then
            If InStr(kept, "/" & original(0).Name & "/") = 0 Then original(0).Delete
        ElseIf IsTouched(original(0).Name) Then
            Restore original
            If Err.Number <> 0 Then
                kept = kept & original(1).Name & "/"
                lost = lost & vbLf & original(0).Name & " as it was is on the sheet " & original(1).Name & "."
            End If
        End If
    Next original
    If Len(lost) = 0 Then
        RestoreOriginals = "The workbook is as it was. Try again, and if this happens again, choose Help > Self-test."
    Else
        RestoreOriginals = "Excel could not put everything back either. Close the workbook without saving, " & _
            "or copy these back yourself:" & lost
    End If
End Function

' A planner's sheet is not wiped first, so that a failure here does not leave it blank.
Private Sub Restore(ByRef original As Variant)
    Dim sheet As Worksheet
    Set sheet = original(0)
    If original(4) Then Wipe sheet Else sheet.Cells.UnMerge
    original(1).Cells.Copy sheet.Cells(1, 1)
    If Len(original(3)) > 0 And Not sheet.AutoFilterMode Then AddFilter sheet.Range(original(3))
End Sub

Private Sub Touch(ByVal sheetName As String)
    If Not IsTouched(sheetName) Then touched = touched & sheetName & "/"
End Sub

Private Function IsTouched(ByVal sheetName As String) As Boolean
    IsTouched = InStr(1, touched, "/" & sheetName & "/", vbTextCompare) > 0
End Function

Private Sub DiscardOriginals()
    Dim original As Variant, i As Long
    For Each original In originals
        For i = 1 To IIf(original(4), original(2), 0)
            original(0).ChartObjects(1).Delete
        Next i
        If Not original(1) Is Nothing Then original(1).Delete
    Next original
End Sub

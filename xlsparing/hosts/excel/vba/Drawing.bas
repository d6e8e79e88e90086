' Does one step on one sheet. A step is its verb, the sheet's name, and then what steps.py lists.
Option Explicit
Option Private Module

' The chart that is being drawn, and its frame. Both are Nothing once it has failed.
Private plot As Chart
Private holder As ChartObject

Public Sub Draw(ByVal sheet As Worksheet, ByRef order As Variant)
    Dim area As Range
    Set area = sheet.Range(order(2))
    Select Case order(0)
        Case "values": area.Value2 = NextItem()
        Case "formulas": EnterFormulas area, NextItem(), order(3)
        Case "style": ApplyStyle area, order
        Case "format": area.NumberFormat = order(3)
        Case "column format": area.EntireColumn.NumberFormat = order(3)
        Case "clear" ' Excel will not clear part of a merged cell.
            area.UnMerge
            area.Clear
        Case "resize"
            With sheet.ListObjects(order(3))
                .ShowTotals = False
                .Resize area
            End With
        Case "unlist": UnlistTable sheet, order(3)
        Case "validation": SetValidation area.Validation, order
        Case "merge": area.Merge
        Case "rule"
            RuleOff area.Borders(xlEdgeBottom), order(3)
            If area.Rows.Count > 1 Then RuleOff area.Borders(xlInsideHorizontal), order(3)
        Case "divider": RuleOff area.Borders(xlEdgeLeft), order(3)
        Case "fill": area.Interior.Color = order(3)
        Case "colour": area.Font.Color = order(3)
        Case "comment"
            area.ClearComments
            area.AddComment order(3)
        Case "width": area.EntireColumn.ColumnWidth = order(3)
        Case "height": area.EntireRow.RowHeight = order(3)
        Case "highlight"
            With area.FormatConditions.Add(xlCellValue, xlEqual, order(3))
                .Font.Color = order(4)
                .Interior.Color = order(5)
            End With
        Case "selector": area.Validation.Add xlValidateList, xlValidAlertStop, xlBetween, order(3)
        Case Else: Err.Raise vbObjectError + 7, , "This add-in is older than its Python. Close Excel and run: xlsparing install"
    End Select
End Sub

Public Sub Finish(ByVal sheet As Worksheet, ByRef order As Variant)
    Select Case order(0)
        Case "chart", "series": PlotOrDiscard sheet.Range(order(2)), order
        Case "axis": If Not plot Is Nothing Then LabelAxis plot.Axes(order(3)), order
        Case "title": If Not plot Is Nothing Then LabelChart order
        Case "view": SetView sheet, order
        Case "filter": AddFilter sheet.Range(order(2))
        Case "print": SetPrinting sheet, order
        Case "scale": SetScale sheet.Range(order(2)), order(3)
        Case "name": sheet.Parent.Names.Add order(3), "='" & Replace(sheet.Name, "'", "''") & "'!" & sheet.Range(order(2)).Address
        Case "hide": sheet.Visible = xlSheetHidden
        Case "unhide": sheet.Visible = xlSheetVisible
        Case "totals": sheet.ListObjects(order(2)).ShowTotals = True
        Case "remove"
            If sheet Is sheet.Parent.ActiveSheet Then ShowFirst sheet.Parent
            sheet.Delete
        Case "show": sheet.Activate
    End Select
End Sub

Private Sub ShowFirst(ByVal book As Workbook)
    If book.Worksheets(1).Visible = xlSheetVisible Then book.Worksheets(1).Activate
End Sub

' Through Formula, a portable workbook's LAMBDA gets one cell of a range, and gives a wrong number.
' The add-in's own functions get the whole range, and their formulas stay plain ones for Calc and for
' older versions. The range is an Object so that this compiles in Excel 2016 and 2019.
Private Sub EnterFormulas(ByVal area As Object, ByRef formulas As Variant, ByVal asArray As Boolean)
    If asArray Then asArray = HasLambda(area.Worksheet.Parent) And HasFormula2(area.Cells(1, 1))
    If asArray Then
        area.Formula2 = formulas
    Else
        area.Formula = formulas
    End If
End Sub

Private Function HasLambda(ByVal book As Workbook) As Boolean
    Dim defined As Name
    For Each defined In book.Names
        HasLambda = InStr(defined.RefersTo, "LAMBDA(") > 0
        If HasLambda Then Exit Function
    Next defined
End Function

Private Function HasFormula2(ByVal cell As Object) As Boolean
    On Error Resume Next
    HasFormula2 = Len(cell.Formula2) >= 0
    Err.Clear
End Function

' Microsoft documents Range.AutoFilter as unsupported on a Mac, and Selection's as supported.
Public Sub AddFilter(ByVal area As Range)
    If ON_MAC Then
        area.Worksheet.Activate
        area.Select
        Selection.AutoFilter
        area.Worksheet.Cells(1, 1).Select
    Else
        area.AutoFilter
    End If
End Sub

' A table would rename blank and repeated headings. Excel turns references to it into plain ones.
Private Sub UnlistTable(ByVal sheet As Worksheet, ByVal tableName As String)
    Dim i As Long
    For i = sheet.ListObjects.Count To 1 Step -1
        If sheet.ListObjects(i).Name = tableName Then sheet.ListObjects(i).Unlist
    Next i
End Sub

Private Sub SetValidation(ByVal rule As Validation, ByRef order As Variant)
    rule.Delete
    If Len(order(3)) = 0 Then Exit Sub
    If order(6) = xlValidateInputOnly Then
        rule.Add xlValidateInputOnly
    ElseIf order(6) = xlValidateList Then
        rule.Add xlValidateList, xlValidAlertStop, xlBetween, order(8)
    ElseIf order(7) = xlBetween Then
        rule.Add order(6), xlValidAlertStop, xlBetween, order(8), order(9)
    Else
        rule.Add order(6), xlValidAlertStop, order(7), order(8)
    End If
    rule.InputTitle = order(3)
    rule.InputMessage = order(4)
    rule.ErrorMessage = order(5)
End Sub

Private Sub ApplyStyle(ByVal area As Range, ByRef order As Variant)
    area.NumberFormat = order(3)
    With area.Font
        .Name = order(4)
        .Size = order(5)
        .Bold = order(6)
        .Italic = order(7)
        .Color = order(8)
    End With
    area.HorizontalAlignment = order(9)
    area.VerticalAlignment = order(10)
    area.WrapText = order(11)
    If order(12) > 0 Then area.IndentLevel = order(12)
End Sub

Private Sub RuleOff(ByVal edge As Border, ByVal colour As Long)
    edge.LineStyle = xlContinuous
    edge.Color = colour
End Sub

' A chart that lacks some of its data would mislead, so it is deleted.
Private Sub PlotOrDiscard(ByVal area As Range, ByRef order As Variant)
    Dim problem As String
    On Error GoTo Failed
    If order(0) = "chart" Then
        Set holder = Nothing
        AddChart area, order(3)
    ElseIf Not plot Is Nothing Then
        AddSeries area, order
    End If
    Exit Sub
Failed:
    problem = Err.Description
    Resume Discard
Discard:
    On Error Resume Next
    holder.Delete
    Set holder = Nothing
    Set plot = Nothing
    On Error GoTo 0
    Err.Raise vbObjectError + 20, , "A chart is left out. " & problem
End Sub

Private Sub AddChart(ByVal area As Range, ByVal kind As Long)
    Set holder = area.Worksheet.ChartObjects.Add(area.Left + 1, area.Top + 1, area.Width - 3, area.Height - 3)
    holder.Placement = xlMove
    Set plot = holder.Chart
    Do While plot.SeriesCollection.Count > 0 ' Excel may guess a series from the selected cells.
        plot.SeriesCollection(1).Delete
    Loop
    plot.ChartType = kind
End Sub

Private Sub AddSeries(ByVal area As Range, ByRef order As Variant)
    With plot.SeriesCollection.NewSeries
        .Values = area
        .XValues = area.Worksheet.Range(order(3))
        .Name = order(4)
        .ChartType = order(5)
        Select Case order(5)
            Case xlColumnClustered
                .Format.Fill.ForeColor.RGB = order(6)
                plot.ChartGroups(1).GapWidth = 60
            Case xlXYScatterLinesNoMarkers
                .Format.Line.ForeColor.RGB = order(6)
                .Format.Line.DashStyle = order(7)
                .Format.Line.Weight = order(8)
            Case xlXYScatter
                .MarkerStyle = order(7)
                .MarkerSize = order(8)
                .MarkerBackgroundColor = order(6)
                .MarkerForegroundColor = order(6)
                If VarType(order(9)) <> vbString Then
                    .HasDataLabels = True
                    With .DataLabels
                        .ShowSeriesName = True
                        .ShowValue = False
                        .Position = order(9)
                    End With
                End If
        End Select
    End With
End Sub

Private Sub LabelAxis(ByVal edge As Axis, ByRef order As Variant)
    edge.HasTitle = Len(order(4)) > 0
    If edge.HasTitle Then edge.AxisTitle.Text = order(4)
    edge.TickLabels.NumberFormatLinked = True
    edge.TickLabelPosition = xlTickLabelPositionLow
    edge.HasMajorGridlines = (order(3) = xlValue)
    If edge.HasMajorGridlines Then edge.MajorGridlines.Format.Line.ForeColor.RGB = order(5)
    If order(8) Then edge.ScaleType = xlScaleLogarithmic
    If VarType(order(6)) <> vbString Then edge.MinimumScale = order(6)
    If VarType(order(7)) <> vbString Then edge.MaximumScale = order(7)
End Sub

Private Sub LabelChart(ByRef order As Variant)
    plot.HasTitle = True
    plot.ChartTitle.Text = order(3)
    plot.ChartTitle.Characters.Font.Size = 12
    plot.ChartTitle.Characters.Font.Color = order(4)
    plot.HasLegend = order(5)
    If plot.HasLegend Then plot.Legend.Position = xlLegendPositionBottom
    Set plot = Nothing
End Sub

' Panes and gridlines belong to the window, so the sheet has to be shown in it.
Private Sub SetView(ByVal sheet As Worksheet, ByRef order As Variant)
    Dim before As Long
    before = sheet.Visible
    sheet.Visible = xlSheetVisible
    sheet.Parent.Activate
    sheet.Select
    With ActiveWindow
        .DisplayGridlines = False
        .FreezePanes = False
        .Split = False
        .ScrollRow = 1
        .ScrollColumn = 1
        .SplitRow = order(2)
        .SplitColumn = order(3)
        If order(2) + order(3) > 0 Then .FreezePanes = True
    End With
    sheet.Cells(1, 1).Select
    If order(4) < 0 Then sheet.Tab.ColorIndex = xlColorIndexNone Else sheet.Tab.Color = order(4)
    If order(5) Then sheet.Visible = before
    If sheet.PageSetup.RightHeader <> order(6) Then sheet.PageSetup.RightHeader = order(6)
End Sub

' Margins and footers are set only the first time. Excel asks the printer about each setting unless
' they are held back, which is reported to garble a footer's codes.
Private Sub SetPrinting(ByVal sheet As Worksheet, ByRef order As Variant)
    Dim i As Long, first As Boolean
    sheet.ResetAllPageBreaks
    With sheet.PageSetup
        first = (Len(.RightFooter) = 0)
        .PrintArea = order(3)
        HoldPrinter True
        .Orientation = order(2)
        .PrintTitleRows = order(4)
        .PrintTitleColumns = ""
        .Zoom = False
        .FitToPagesWide = 1
        .FitToPagesTall = IIf(order(5), 1, False)
        If first Then
            .LeftMargin = 36
            .RightMargin = 36
            .TopMargin = 43
            .BottomMargin = 50
        End If
        HoldPrinter False
        If first Then
            .LeftFooter = "&A"
            .RightFooter = "Page &P of &N"
        End If
    End With
    For i = 6 To UBound(order)
        sheet.HPageBreaks.Add sheet.Range(order(i))
    Next i
    sheet.DisplayPageBreaks = False ' While they show, each change of a row or column repaginates.
End Sub

' A number for Zoom overrides FitToPagesWide, so the sheet takes as many pages across as it needs.
Private Sub SetScale(ByVal keys As Range, ByVal percent As Long)
    With keys.Worksheet.PageSetup
        .PrintTitleColumns = keys.EntireColumn.Address
        .Zoom = percent
    End With
    keys.Worksheet.DisplayPageBreaks = False
End Sub

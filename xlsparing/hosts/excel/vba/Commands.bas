' The ribbon and the templates' buttons. Each sends a request, and does the steps that come back.
Option Explicit
Option Private Module

Public Const ESCAPE_PRESSED As Long = 18

' The workbook that the steps work on, and what they have to tell the user at the end.
Private book As Workbook
Private message As String
Private trouble As Boolean
' True when Refresh has to be told which files to read.
Private filesWanted As Boolean
' The "offer" step of the last answer: its question, its numbered list, and each number's study.
Private offer As Variant
' The self-test's own workbook, while a test is under way.
Private scratch As Workbook
' What Paint could not finish, since the command or the self-test began.
Private unfinished As String
' True while Excel handles the user's keys and clicks, one of which could be on a button of ours.
Private yielding As Boolean

Public Sub XlsparingPress(ByVal simulate As Boolean)
    Perform IIf(simulate, "simulate", "run"), ""
End Sub

Public Sub XlsparingCommand(ByVal action As String)
    Perform action, ""
End Sub

' A control's tag is its command, and for New the study after a space. Without one, Import asks.
Public Sub XlsparingRibbon(ByVal control As IRibbonControl)
    Dim words() As String
    words = Split(control.Tag & " ", " ")
    Perform words(0), words(1)
End Sub

Private Sub Perform(ByVal action As String, ByVal study As String)
    If yielding Then Exit Sub
    If scratch Is Nothing Then unfinished = ""
    message = ""
    trouble = False
    On Error GoTo Failed
    Application.EnableCancelKey = xlErrorHandler
    Application.StatusBar = "xlsparing: working..."
    Select Case action
        Case "run", "simulate": Press action = "simulate"
        Case "new": MakeTemplate study, Array()
        Case "import": MakeTemplate study, AskOpenPaths()
        Case "sheet": ImportSheet study
        Case "refresh": RefreshData
        Case "clear", "scenarios", "showall": ChangeBook action
        Case "another": AnotherQuestion study
        Case "pdf": PdfForFinance
        Case "purchasing": FileForPurchasing
        Case "export": ExportResults
        Case "share": Share
        Case "explain": Explain
        Case "selftest": SelfTest
        Case "help": Converse Array("help", ON_MAC)
    End Select
Done:
    On Error Resume Next
    yielding = False
    Explaining = False
    If action = "selftest" Then CloseScratch
    Application.StatusBar = False
    Set book = Nothing
    If Len(message) > 0 And scratch Is Nothing Then MsgBox message, IIf(trouble, vbExclamation, vbInformation), "xlsparing"
    Exit Sub
Failed:
    message = IIf(Err.Number = ESCAPE_PRESSED, "Stopped, because you pressed Esc.", Err.Description)
    trouble = True
    Resume Done
End Sub

Private Sub Converse(ByRef request As Variant)
    Dim order As Variant, note As String
    SendRequest request
    Do
        order = NextItem()
        Select Case order(0)
            Case "status"
                Application.StatusBar = order(1)
                yielding = True
                DoEvents ' Without it, Excel may neither redraw the status bar nor notice Esc.
                yielding = False
            Case "blank"
                Set book = Workbooks.Add(xlWBATWorksheet)
                book.Worksheets(1).Name = order(1)
            Case "open"
                Set book = Workbooks.Open(order(1))
                XlsparingDescribe book ' Auto_Open does not run in a workbook that a macro opens.
            Case "choose": filesWanted = True
            Case "offer": offer = order
            Case "pdf": ExportPdf order(1), order(2)
            Case "backup": SaveBackup order(1)
            Case "publish"
                book.SaveAs order(2), book.FileFormat
                Kill order(1)
            Case "paint"
                note = Paint(book)
                message = message & note
                unfinished = unfinished & note
            Case "say"
                message = order(1) & message
                trouble = order(2)
        End Select
    Loop Until order(0) = "end"
End Sub

Private Function OpenBook() As Workbook
    If ActiveWorkbook Is Nothing Then
        Err.Raise vbObjectError + 3, , "Open a workbook first, or make one with New. If it is in Protected View, click Enable Editing."
    End If
    Set OpenBook = ActiveWorkbook
End Function

Private Sub Press(ByVal simulate As Boolean)
    PrepareToRead
    Converse WithSheets(Array("press", simulate, book.ProtectStructure), book, "marks")
    CalculateIfManual
End Sub

Private Sub RefreshData()
    Dim files As Variant
    PrepareToRead
    filesWanted = False
    Converse RefreshRequest("")
    If filesWanted Then files = AskOpenPaths()
    If IsArray(files) Then Converse RefreshRequest(Join(files, vbLf))
    CalculateIfManual
End Sub

' The copy that Refresh keeps goes beside the workbook if it can. A Mac's sandbox would ask first.
Private Function RefreshRequest(ByVal files As String) As Variant
    Dim folders As String
    folders = IIf(ON_MAC, "", book.Path & vbLf) & ScratchFolder()
    RefreshRequest = WithSheets(Array("reload", book.Name, folders, files, book.ProtectStructure), book, "marks tables")
End Function

Private Sub SaveBackup(ByVal path As String)
    On Error GoTo Failed
    book.SaveCopyAs path
    Exit Sub
Failed:
    Err.Raise vbObjectError + 22, , "A copy of the workbook has to be kept first, and Excel could not save " & path & ": " & _
        Err.Description & vbLf & vbLf & "Check that the disk has room, and try again. Nothing has changed."
End Sub

Private Sub ChangeBook(ByVal job As String)
    PrepareToRead
    Converse WithSheets(Array(job, book.ProtectStructure), book)
    CalculateIfManual
End Sub

Private Sub ImportSheet(ByVal study As String)
    Dim destination As Variant, extension As String
    PrepareToRead
    If TypeName(book.ActiveSheet) <> "Worksheet" Then Err.Raise vbObjectError + 5, , "Show the sheet that holds your table first."
    If Len(study) = 0 Then study = AskJob(WithSheets(Array("sheet_jobs", book.ActiveSheet.Name), book))
    If Len(study) = 0 Then Exit Sub
    extension = IIf(ON_MAC, ".xlsx", ".xlsm")
    destination = AskFreePath(study, extension)
    If VarType(destination) = vbString Then Converse WithSheets(Array("sheet", study, destination, extension, book.ActiveSheet.Name), book)
End Sub

Private Sub AnotherQuestion(ByVal study As String)
    Dim destination As Variant, extension As String
    PrepareToRead
    If Len(study) = 0 Then study = AskJob(WithSheets(Array("other_jobs"), book))
    If Len(study) = 0 Then Exit Sub
    extension = IIf(ON_MAC, ".xlsx", ".xlsm")
    destination = AskFreePath(study, extension)
    If VarType(destination) = vbString Then Converse WithSheets(Array("another", study, destination, extension, book.Name), book)
End Sub

' The study that the user picks from the jobs that the request is offered, or "" for none.
' VBA's own InputBox takes a prompt of about 1,024 letters, and gives "" for Cancel.
Private Function AskJob(ByVal request As Variant) As String
    Dim typed As String, prompt As String, number As Long
    offer = Empty
    Converse request
    If Not IsArray(offer) Then Exit Function
    prompt = offer(2)
    Do
        typed = Trim$(InputBox(prompt, offer(1), "1"))
        If Len(typed) = 0 Then Exit Function
        For number = 1 To UBound(offer) - 2
            If typed = CStr(number) Then AskJob = offer(number + 2)
        Next number
        prompt = "That is not a number in the list." & vbLf & vbLf & offer(2)
    Loop While Len(AskJob) = 0
End Function

Private Sub PdfForFinance()
    Dim destination As Variant
    PrepareToRead
    destination = AskSavePath("for finance", ".pdf", "PDF (*.pdf),*.pdf")
    If VarType(destination) = vbString Then Converse WithSheets(Array("pdf", book.Name, ScratchFolder(), destination), book)
End Sub

' The draft is closed and deleted whether or not Excel could export it.
Private Sub ExportPdf(ByVal draft As String, ByVal destination As String)
    Dim pages As Workbook, problem As String
    On Error Resume Next
    Set pages = Workbooks.Open(draft)
    If Err.Number = 0 Then pages.ExportAsFixedFormat xlTypePDF, destination
    problem = Err.Description
    If Not pages Is Nothing Then pages.Close False
    Kill draft
    book.Activate
    On Error GoTo 0
    If Len(problem) > 0 Then
        Err.Raise vbObjectError + 23, , "Excel could not write " & destination & ": " & problem & vbLf & vbLf & _
            "Choose another folder, or use Export results and save that as a PDF."
    End If
End Sub

Private Sub FileForPurchasing()
    Dim destination As Variant
    PrepareToRead
    destination = AskSavePath("order", ".xlsx", "Excel workbook (*.xlsx),*.xlsx,CSV (*.csv),*.csv")
    If VarType(destination) = vbString Then Converse WithSheets(Array("purchasing", destination), book)
End Sub

Private Sub ExportResults()
    Dim destination As Variant
    PrepareToRead
    destination = AskFreePath("results", ".xlsx")
    If VarType(destination) = vbString Then Converse WithSheets(Array("export", book.Name, destination), book)
End Sub

Private Sub PrepareToRead()
    Set book = OpenBook()
    If book.Date1904 Then
        Err.Raise vbObjectError + 8, , "This workbook counts dates from 1904, so they would be read four years out. " & _
            "Turn off ""Use 1904 date system"" in Excel's options, check the dates, and run again."
    End If
    CalculateIfManual
End Sub

Private Sub CalculateIfManual()
    If Application.Calculation = xlCalculationManual Then Application.Calculate
End Sub

Private Sub MakeTemplate(ByVal study As String, ByVal files As Variant)
    Dim destination As Variant, extension As String
    If Not IsArray(files) Then Exit Sub
    If Len(study) = 0 Then study = AskJob(Array("jobs", Join(files, vbLf)))
    If Len(study) = 0 Then Exit Sub
    extension = IIf(ON_MAC, ".xlsx", ".xlsm")
    destination = AskFreePath(study, extension)
    If VarType(destination) = vbString Then Converse Array("new", study, destination, extension, Join(files, vbLf))
End Sub

' Excel cannot have two workbooks of one name open, even from different folders.
Private Function AskFreePath(ByVal stem As String, ByVal extension As String) As Variant
    Dim chosen As Variant, fileName As String
    chosen = AskSavePath(FreeName(stem, extension), extension, "Excel workbook (*" & extension & "),*" & extension)
    AskFreePath = chosen
    If VarType(chosen) <> vbString Then Exit Function
    fileName = Mid$(chosen, InStrRev(Replace(chosen, "\", "/"), "/") + 1)
    If LCase$(Right$(fileName, Len(extension))) = extension Then fileName = Left$(fileName, Len(fileName) - Len(extension))
    If IsOpen(fileName & extension) Then
        Err.Raise vbObjectError + 21, , "A workbook called " & fileName & extension & " is open, and Excel cannot open two of one name. " & _
            "Close it, or choose another name, such as " & FreeName(fileName, extension) & ". Nothing was written."
    End If
End Function

Private Function FreeName(ByVal stem As String, ByVal extension As String) As String
    Dim copies As Long
    FreeName = stem
    copies = 1
    Do While IsOpen(FreeName & extension)
        copies = copies + 1
        FreeName = stem & " " & copies
    Loop
End Function

Private Function IsOpen(ByVal fileName As String) As Boolean
    Dim other As Workbook
    For Each other In Workbooks
        If LCase$(other.Name) = LCase$(fileName) Then IsOpen = True
    Next other
End Function

' Works from a copy, so the workbook may be unsaved, or have a web address for its path.
Private Sub Share()
    Dim destination As Variant, copied As String
    Set book = OpenBook()
    If book.FileFormat <> xlOpenXMLWorkbook And book.FileFormat <> xlOpenXMLWorkbookMacroEnabled Then
        Err.Raise vbObjectError + 4, , "Share needs an .xlsm or .xlsx workbook. Save this one as .xlsm, and try again."
    End If
    destination = AskFreePath("shared copy", ".xlsx")
    If VarType(destination) <> vbString Then Exit Sub
    copied = ScratchFolder() & "xlsparing-copy" & IIf(book.FileFormat = xlOpenXMLWorkbook, ".xlsx", ".xlsm")
    CalculateIfManual
    book.SaveCopyAs copied
    Converse Array("share", copied, destination)
End Sub

Private Sub Explain()
    Dim cell As Object, whole As Object, request As Variant
    If TypeName(OpenBook().ActiveSheet) <> "Worksheet" Then Err.Raise vbObjectError + 5, , "Select a cell first."
    Set cell = ActiveCell
    Set whole = cell
    If cell.HasArray Then Set whole = cell.CurrentArray
    On Error Resume Next ' Before dynamic arrays, Excel had no SpillParent.
    If cell.HasSpill Then Set whole = cell.SpillParent
    On Error GoTo 0
    If Not ON_MAC Then Converse Array("listen")
    Explaining = True
    whole.Calculate
    Explaining = False
    ' A row of a list is explained from its cells, the headings near the top of its sheet, and the workbook.
    request = Array("explain", cell.Address(False, False), cell.Value2, ON_MAC, _
        ActiveSheet.Cells(1, 1).Resize(30, 200).Value2, ActiveSheet.Cells(cell.Row, 1).Resize(1, 200).Value2, ActiveSheet.Name)
    If Not (IsError(cell.Value2) Or whole.Cells(1, 1).HasFormula) Then
        PrepareToRead
        request = WithSheets(request, book)
    End If
    Converse request
End Sub

Private Sub SelfTest()
    Dim request As Variant, failure As String, dropDownFailure As String
    dropDownFailure = PressInScratch(True)
    If trouble Then Exit Sub
    CloseScratch
    failure = PressInScratch(False)
    If trouble Then Exit Sub
    Set book = scratch
    Converse Array("selftest_formulas", ON_MAC)
    If trouble Then Exit Sub
    Application.Calculate
    request = WithSheets(Array("selftest_verdict", Application.Version & " on " & Application.OperatingSystem, _
        ScratchFolder(), ON_MAC, failure, dropDownFailure, unfinished), scratch)
    CloseScratch
    Converse request
End Sub

' Opens a scratch template and presses its button. Returns why that failed, if it did.
Private Function PressInScratch(ByVal withDropDown As Boolean) As String
    Converse Array("selftest_workbook", ScratchFolder(), ON_MAC, withDropDown)
    If trouble Then Exit Function
    Set scratch = book
    On Error Resume Next ' A policy may have turned the workbook's macros off.
    If ON_MAC Then XlsparingPress False Else Application.Run "'" & scratch.Name & "'!XlsparingRun"
    PressInScratch = IIf(trouble, message, Err.Description)
    On Error GoTo 0
    message = ""
    trouble = False
End Function

Private Sub CloseScratch()
    Dim closing As Workbook
    Set closing = scratch
    Set scratch = Nothing
    If Not closing Is Nothing Then closing.Close False
End Sub

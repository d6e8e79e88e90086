' The link to Python on Windows: one process for all workbooks, started by xlwings' DLL.
Option Explicit
Option Private Module

Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
Private Declare PtrSafe Function GetCurrentDirectoryW Lib "kernel32" (ByVal size As Long, ByVal buffer As LongPtr) As Long
Private Declare PtrSafe Function SetCurrentDirectoryW Lib "kernel32" (ByVal folder As LongPtr) As Long
Private Declare PtrSafe Function GetTempPathW Lib "kernel32" (ByVal size As Long, ByVal buffer As LongPtr) As Long

#If Win64 Then
Private Const DLL_BITS As String = "64"
#Else
Private Const DLL_BITS As String = "32"
#End If
Private Const SERVER_MODULE As String = "xlsparing.hosts.excel.server"
Private Const LONGEST_PATH As Long = 32767
Public Const ON_MAC As Boolean = False

Private server As Object
' Set when Python would not start, so that a thousand formulas do not try a thousand times.
Private givenUp As Boolean
Private starts As Long

Public Function CallFunction(ByRef request As Variant) As Variant
    If givenUp Then Err.Raise vbObjectError + 1
    If Not server Is Nothing Then
        On Error Resume Next
        CallFunction = server.CallUDF(SERVER_MODULE, "worksheet_function", request)
        If Err.Number = 0 Then Exit Function
    End If
    On Error GoTo NotStarted
    Connect
    On Error GoTo 0
    CallFunction = server.CallUDF(SERVER_MODULE, "worksheet_function", request)
    Exit Function
NotStarted:
    MsgBox Err.Description, vbExclamation, "xlsparing"
    CallFunction = CVErr(xlErrNA)
End Function

Public Sub SendRequest(ByRef request As Variant)
    Connect
    server.CallUDF SERVER_MODULE, "begin", request
End Sub

Public Function NextItem() As Variant
    On Error GoTo Failed
    NextItem = server.CallUDF(SERVER_MODULE, "next_item", Array(0))
    Exit Function
Failed:
    If Err.Number = ESCAPE_PRESSED Then Err.Raise ESCAPE_PRESSED
    Err.Raise vbObjectError + 9, , "Python stopped before it had answered. " & Err.Description & vbLf & vbLf & _
        "It may have run out of memory, or been ended by a security program. Try again, which starts a new one."
End Function

' Environ would lose those letters of the user's name that are outside the system's code page.
Public Function ScratchFolder() As String
    Dim folder As String, letters As Long
    folder = String$(LONGEST_PATH, 0)
    letters = GetTempPathW(Len(folder), StrPtr(folder))
    ScratchFolder = Left$(folder, letters)
End Function

' While it is held, Excel gathers page settings, and then gives them to the printer's driver at once.
Public Sub HoldPrinter(ByVal held As Boolean)
    Application.PrintCommunication = Not held
End Sub

Public Function AskSavePath(ByVal suggested As String, ByVal extension As String, ByVal kinds As String) As Variant
    AskSavePath = Application.GetSaveAsFilename(suggested, kinds)
End Function

Public Function AskOpenPaths() As Variant
    AskOpenPaths = Application.GetOpenFilename(Title:="Choose the files to import", MultiSelect:=True)
End Function

Private Function PythonAnswers() As Boolean
    If server Is Nothing Then Exit Function
    On Error GoTo Failed
    server.CallUDF SERVER_MODULE, "ping", Array(0)
    PythonAnswers = True
    Exit Function
Failed:
    If Err.Number = ESCAPE_PRESSED Then Err.Raise ESCAPE_PRESSED
End Function

' The DLL can pass on only the letters of the system's code page, so Python is started from its own
' folder, and its path is never spelled out.
Private Sub Connect()
    Dim folder As String, before As String, letters As Long, problem As String
    If PythonAnswers() Then Exit Sub
    starts = starts + 1
    folder = PythonFolder()
    before = String$(LONGEST_PATH, 0)
    letters = GetCurrentDirectoryW(Len(before), StrPtr(before))
    before = Left$(before, letters)
    Set server = Nothing
    If SetCurrentDirectoryW(StrPtr(folder)) = 0 Then
        problem = "Its folder has gone: " & folder
    Else
        On Error Resume Next
        Set server = XLPy()
        problem = Err.Description
        On Error GoTo 0
        SetCurrentDirectoryW StrPtr(before)
    End If
    givenUp = (server Is Nothing)
    If givenUp Then
        Err.Raise vbObjectError + 1, , "Python did not start. " & Left$(problem, 250) & vbLf & vbLf & _
            "Close Excel and run xlsparing's setup.cmd again, or run: xlsparing doctor" & vbLf & _
            "If Python began and then failed, it says why in " & LogPath() & vbLf & vbLf & _
            "On a company's PC, Microsoft Defender may ""Block all Office applications from creating child processes"" " & _
            "or ""Block Win32 API calls from Office macros"". Give docs\reference\it.md to your IT desk. " & _
            "Meanwhile, save the workbook, right-click its file, and choose Send to, xlsparing results."
    End If
End Sub

' xlwings' XLPy calls these two. Unlike xlwings' own, they ask nothing of any workbook or file.
' The DLL keeps a Python for each command line, even a dead one, so the line counts the starts.
Public Function XLPyCommand() As String
    XLPyCommand = ".\pythonw.exe -E -P -m xlsparing.hosts.excel.startup $(CLSID) " & starts
End Function

Public Sub XLPyLoadDLL()
    Dim dll As String
    dll = DllFolder() & "\xlwings" & DLL_BITS & "-" & XLWINGS_VERSION & ".dll"
    If LoadLibraryW(StrPtr(dll)) = 0 Then Err.Raise vbObjectError + 2, , "Windows could not load " & dll & "."
End Sub

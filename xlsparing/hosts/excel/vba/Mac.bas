' The link to Python on a Mac: a request and its reply are files in Excel's own sandbox folder.
' exchange.py describes their format.
Option Explicit
Option Private Module

Public Const ON_MAC As Boolean = True

Private reply() As String
Private position As Long

' Starting Python for each formula would take seconds. Portable workbooks do without.
Public Function CallFunction(ByRef request As Variant) As Variant
    CallFunction = CVErr(xlErrNA)
End Function

' For the same reason, the Function Wizard has nothing to offer. Templates call this as they open.
Public Sub XlsparingDescribe(ByVal book As Workbook)
End Sub

Public Sub SendRequest(ByRef request As Variant)
    Dim items() As String, path As String, problem As String, i As Long
    ReDim items(0 To UBound(request))
    For i = 0 To UBound(request)
        items(i) = Encoded(request(i))
    Next i
    path = ScratchFolder() & "xlsparing-exchange"
    WriteText path, Join(items, vbNullChar)
    On Error Resume Next
    problem = AppleScriptTask("xlsparing.applescript", "exchange", PythonPath() & vbLf & path)
    If Err.Number <> 0 Then problem = "Excel could not run xlsparing.applescript."
    On Error GoTo 0
    If Len(problem) = 0 Then reply = Split(ReadText(path), vbNullChar)
    Kill path
    position = 0
    If Len(problem) > 0 Then
        Err.Raise vbObjectError + 1, , "Python did not start. " & Right$(problem, 600) & vbLf & vbLf & _
            "In Terminal, go to the xlsparing folder and run: sh install/setup.sh" & vbLf & _
            "If that does not help, run: xlsparing doctor"
    End If
End Sub

' One row comes back as a list and several as a grid, as they do from xlwings.
Public Function NextItem() As Variant
    Dim item() As Variant, height As Long, width As Long, r As Long, c As Long
    height = NextValue()
    width = NextValue()
    If height = 1 Then ReDim item(0 To width - 1) Else ReDim item(0 To height - 1, 0 To width - 1)
    For r = 0 To height - 1
        For c = 0 To width - 1
            If height = 1 Then item(c) = NextValue() Else item(r, c) = NextValue()
        Next c
    Next r
    NextItem = item
End Function

Public Function ScratchFolder() As String
    ScratchFolder = Environ$("HOME") & "/"
End Function

' Microsoft does not say that a Mac has PrintCommunication.
Public Sub HoldPrinter(ByVal held As Boolean)
End Sub

Public Function AskSavePath(ByVal suggested As String, ByVal extension As String, ByVal kinds As String) As Variant
    AskSavePath = Application.GetSaveAsFilename(suggested & extension)
End Function

Public Function AskOpenPaths() As Variant
    Dim chosen As Variant
    chosen = Application.GetOpenFilename()
    If VarType(chosen) = vbString Then AskOpenPaths = Array(chosen) Else AskOpenPaths = False
End Function

Private Function NextValue() As Variant
    Select Case Left$(reply(position), 1)
        Case "n": NextValue = Val(Mid$(reply(position), 2))
        Case "b": NextValue = (reply(position) = "b1")
        Case Else: NextValue = Mid$(reply(position), 2)
    End Select
    position = position + 1
End Function

Private Function Encoded(ByRef item As Variant) As String
    Dim tokens() As String, r As Long, c As Long, width As Long
    If Not IsArray(item) Then
        Encoded = Join(Array("n1", "n1", Token(item)), vbNullChar)
        Exit Function
    End If
    width = UBound(item, 2)
    ReDim tokens(0 To UBound(item, 1) * width + 1)
    tokens(0) = "n" & UBound(item, 1)
    tokens(1) = "n" & width
    For r = 1 To UBound(item, 1)
        For c = 1 To width
            tokens((r - 1) * width + c + 1) = Token(item(r, c))
        Next c
    Next r
    Encoded = Join(tokens, vbNullChar)
End Function

' Str and Val use a decimal point in every locale.
Private Function Token(ByVal cell As Variant) As String
    Select Case VarType(cell)
        Case vbEmpty: Token = ""
        Case vbString: Token = "s" & Replace(cell, vbNullChar, "")
        Case vbBoolean: Token = IIf(cell, "b1", "b0")
        Case vbError: Token = "e" & CLng(cell)
        Case Else: Token = "n" & Str$(cell)
    End Select
End Function

' A string's own bytes, which are UTF-16. Print and Input would lose letters outside the code page.
Private Sub WriteText(ByVal path As String, ByVal content As String)
    Dim bytes() As Byte, handle As Integer
    bytes = content
    handle = FreeFile
    Open path For Output As #handle ' Empties a file that a crash left behind, which Binary would not.
    Close #handle
    Open path For Binary Access Write As #handle
    Put #handle, , bytes
    Close #handle
End Sub

Private Function ReadText(ByVal path As String) As String
    Dim bytes() As Byte, handle As Integer
    handle = FreeFile
    Open path For Binary Access Read As #handle
    ReDim bytes(0 To LOF(handle) - 1)
    Get #handle, , bytes
    Close #handle
    ReadText = bytes
End Function

' Carries out what an action in Python asks for. xlplugin/_actions/menu/host.py lists the requests.
Option Explicit
Option Private Module

Public Sub VitalRunAction(ByVal Action As String)
    Dim Request As Variant, Answer As Variant, Complaint As String, Failure As String
    Request = VitalAsk("vital_menu", Array("start", Action), Complaint)
    Do While Complaint = ""
        If Request(0) = "done" Then
            Complaint = Request(1)
            Exit Do
        End If
        Answer = Attempt(Request, Failure)
        If Failure = "" Then
            Request = VitalAsk("vital_menu", Array("answer", Answer), Complaint)
        Else
            Request = VitalAsk("vital_menu", Array("failed", Failure), Complaint)
        End If
    Loop
    If Complaint <> "" Then MsgBox Complaint, vbExclamation, "vitalxl"
End Sub

Private Function Attempt(ByRef Request As Variant, ByRef Failure As String) As Variant
    Failure = ""
    On Error GoTo Failed
    Attempt = CarriedOut(Request)
    Exit Function
Failed:
    Failure = Err.Description & " (error " & Err.Number & ")"
End Function

Private Function CarriedOut(ByRef Request As Variant) As Variant
    Dim Failures As Long, Entered As Long
    CarriedOut = ""
    Select Case Request(0)
        Case "say": MsgBox Request(1), vbInformation, "vitalxl"
        Case "confirm": CarriedOut = YesOrNo(Request(1))
        Case "ask": CarriedOut = InputBox(Request(1), "vitalxl", Request(2))
        Case "pick_file": CarriedOut = PathOrBlank(Application.GetOpenFilename(Title:=Request(1)))
        Case "pick_target": CarriedOut = PathOrBlank(Application.GetSaveAsFilename(InitialFileName:=Request(2), FileFilter:="Workbook (*.xlsx), *.xlsx", Title:=Request(1)))
        Case "named": CarriedOut = NamedPlace(Request(1), Request(2))
        Case "used": CarriedOut = UsedPlace(Request(1))
        Case "selected": If Not ActiveCell Is Nothing Then CarriedOut = Place(ActiveCell)
        Case "blank_sheet": ShowBlankSheet Request
        Case "open": Workbooks.Open Request(1)
        Case "open_copy": VitalRelinkOnOpening Workbooks.Add(Request(1))
        Case "save_copy"
            ActiveWorkbook.SaveCopyAs Request(1)
            CarriedOut = ActiveWorkbook.Name
        Case "relink"
            Entered = VitalRelink(ActiveWorkbook, Failures)
            CarriedOut = Array(Entered, Failures)
        Case "calculate_all"
            VitalForgetResults
            If Not ActiveWorkbook Is Nothing Then Application.CalculateFull
        Case Else: CarriedOut = OnCells(ActiveWorkbook.Worksheets(Request(1)).Range(Request(2)), Request)
    End Select
End Function

Private Function OnCells(ByVal Area As Object, ByRef Request As Variant) As Variant
    Dim Rows As Variant, Complaint As String
    OnCells = ""
    Select Case Request(0)
        Case "read": OnCells = VitalValuesOf(Area)
        Case "count": OnCells = Application.WorksheetFunction.CountA(Area)
        Case "write"
            Rows = VitalAsk("vital_menu_rows", Array(), Complaint)
            If Complaint <> "" Then Err.Raise 1000, , Complaint
            Area.Value2 = Rows
        Case "insert_rows": Area.EntireRow.Insert
        Case "shade": Area.Interior.Color = RGB(Request(3), Request(4), Request(5))
        Case "offer"
            Area.Validation.Add Type:=xlValidateList, Formula1:="=" & Request(3)
            Area.Validation.ShowError = False
        Case "formula": OnCells = FormulaOf(Area)
        Case "calculate"
            ' A result that was kept would not reach Python, which has the messages.
            VitalForgetResults
            Area.Calculate
        Case Else: Err.Raise 1000, , "The add-in is older than vitalxl. Run vitalxl install again."
    End Select
End Function

Private Function YesOrNo(ByVal Question As String) As String
    Select Case MsgBox(Question, vbYesNoCancel + vbQuestion + vbDefaultButton2, "vitalxl")
        Case vbYes: YesOrNo = "yes"
        Case vbNo: YesOrNo = "no"
    End Select
End Function

' A file dialog gives False when it is cancelled.
Private Function PathOrBlank(ByVal Picked As Variant) As String
    If VarType(Picked) = vbString Then PathOrBlank = Picked
End Function

Private Function Place(ByVal Area As Object, Optional ByVal More As String = "") As Variant
    Place = Array(Area.Worksheet.Name, Area.Address, More)
End Function

' A sheet's own name goes before the workbook's.
Private Function NamedPlace(ByVal Defined As String, ByVal Title As String) As Variant
    NamedPlace = ""
    On Error Resume Next
    NamedPlace = Place(ActiveWorkbook.Names(Defined).RefersToRange)
    If Title <> "" Then NamedPlace = Place(ActiveWorkbook.Worksheets(Title).Names(Defined).RefersToRange)
End Function

Private Function UsedPlace(ByVal Title As String) As Variant
    UsedPlace = ""
    On Error Resume Next
    UsedPlace = Place(ActiveWorkbook.Worksheets(Title).UsedRange)
End Function

Private Function FormulaOf(ByVal Cell As Object) As Variant
    Dim Whole As Object
    Set Whole = Cell
    If VitalSpills(Cell) Then
        Set Whole = Cell.SpillParent
    ElseIf Cell.HasArray Then
        Set Whole = Cell.CurrentArray
    End If
    If Whole.Cells(1, 1).HasFormula Then FormulaOf = Place(Whole, Whole.Cells(1, 1).Formula) Else FormulaOf = Place(Cell)
End Function

' The title is followed by the widths of the columns, and then by a blank.
Private Sub ShowBlankSheet(ByRef Request As Variant)
    Dim Sheet As Worksheet, i As Long
    If ActiveWorkbook Is Nothing Then Workbooks.Add
    If Not IsArray(UsedPlace(Request(1))) Then
        Set Sheet = ActiveWorkbook.Worksheets.Add(After:=ActiveWorkbook.Sheets(ActiveWorkbook.Sheets.Count))
        Sheet.Name = Request(1)
    End If
    Set Sheet = ActiveWorkbook.Worksheets(Request(1))
    Sheet.UsedRange.Validation.Delete
    Sheet.UsedRange.Clear
    For i = 2 To UBound(Request) - 1
        Sheet.Columns(i - 1).ColumnWidth = Request(i)
        Sheet.Columns(i - 1).NumberFormat = "@"
    Next i
    Sheet.Activate
End Sub
